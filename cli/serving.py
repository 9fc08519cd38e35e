"""The commands that put a workspace on a schedule."""

import signal
from contextlib import suppress
from pathlib import Path

from slowsteam.cli import terminal
from slowsteam.flows.catalogue import prefect_yaml
from slowsteam.flows.server import server_to_serve
from slowsteam.settings.file import load_settings
from slowsteam.stages.opening import existing_workspace


def serve_workspace(folder: Path, host: str, port: int) -> int:
    workspace = existing_workspace(folder)
    settings = load_settings(workspace)
    # Prefect's runner takes over this signal once it starts.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), server_to_serve(workspace, host, port, terminal.say) as server:
        # Prefect reads its settings when it is imported.
        from slowsteam.flows.serving import serve_deployments

        serve_deployments(server, workspace, settings, terminal.say)
    terminal.say("Stopped.")
    return 0


def print_prefect_yaml(folder: Path, pool: str) -> int:
    workspace = existing_workspace(folder)
    print(prefect_yaml(str(workspace.root), load_settings(workspace), pool), end="")
    return 0

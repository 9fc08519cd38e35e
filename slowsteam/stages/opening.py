"""What every command and flow does first: find the workspace, and settle the settings."""

from pathlib import Path

from pydantic import ValidationError

from slowsteam.errors import InputError, Mistake
from slowsteam.settings import Settings
from slowsteam.settings.planning import SolveSettings
from slowsteam.store.database import store_file
from slowsteam.workspace import SETTINGS_FILE, Workspace


def existing_workspace(folder: Path | str) -> Workspace:
    """A mistyped folder must not become a workspace."""
    workspace = Workspace(Path(folder))
    parts = (
        workspace.settings_file,
        workspace.network,
        workspace.logs,
        store_file(workspace),
        workspace.results,
    )
    if any(part.exists() for part in parts):
        return workspace
    if workspace.root.is_dir():
        cause = f"this is not a workspace: it has no network/, logs/ or {SETTINGS_FILE}"
    else:
        cause = "this is a file, not a folder" if workspace.root.exists() else "there is no such folder"
    remedy = "Name the workspace with -w, or make one with `slowsteam init DIR`."
    raise InputError([Mistake(str(workspace.root), None, cause, remedy)])


def with_solve_options(settings: Settings, **options: object) -> Settings:
    """The settings with each option that is not None in place of the same key of [solve]."""
    given = {key: value for key, value in options.items() if value is not None}
    try:
        solve = SolveSettings.model_validate({**dict(settings.solve), **given})
    except ValidationError as error:
        raise bad_options(error) from None
    return settings.model_copy(update={"solve": solve})


def bad_options(error: ValidationError) -> InputError:
    mistakes = []
    for details in error.errors():
        name, problem = str(next(iter(details["loc"]), "options")), details["msg"].removeprefix("Value error, ")
        if details["type"] == "value_error":
            mistakes.append(Mistake(name, None, problem, "Correct it."))
        else:
            mistakes.append(Mistake(name, None, f"it cannot be {details['input']!r}", f"{problem}."))
    return InputError(mistakes)

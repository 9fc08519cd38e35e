"""Reading slowsteam.toml."""

import tomllib

from slowsteam.settings import Settings
from slowsteam.workspace import Workspace


def load_settings(workspace: Workspace) -> Settings:
    if not workspace.settings_file.exists():
        return Settings()
    return Settings.model_validate(tomllib.loads(workspace.settings_file.read_text(encoding="utf-8-sig")))

import shutil

import pytest

from slowsteam.store.database import open_store
from slowsteam.workspace import Workspace
from tests.logs.office import Office


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("empty"))
    with open_store(workspace):
        return workspace.store


@pytest.fixture
def office(tmp_path, empty_store):
    # Brackets and quotes in a path mean something to DuckDB.
    workspace = Workspace(tmp_path / "planner's [1] a=b")
    shutil.copytree(empty_store, workspace.store)
    return Office(workspace)

import pytest


@pytest.fixture
def no_report(monkeypatch):
    """Drawing the report takes longer than all the rest of a small run."""
    monkeypatch.setattr("slowsteam.report.html.write_report", lambda workspace, settings: None)

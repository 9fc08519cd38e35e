"""Settings for the report and the workbook."""

from pydantic import Field

from slowsteam.settings.section import Section


class ReportSettings(Section):
    """The report and the workbook."""

    scenario: str | None = None
    """The scenario that the report opens on. Default: `latest`, from the price series, else the middle price."""
    note: str | None = Field(default=None, max_length=1000)
    """A line for the top of the report and the workbook's notes, such as where the data is from."""

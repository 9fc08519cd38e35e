"""The commands: parse, call, print."""


def main() -> None:
    from slowsteam.cli.app import app

    app(prog_name="slowsteam")

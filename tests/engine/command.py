"""Runs commands of the command line in this process."""

from typer.testing import CliRunner

from eurex_notices.cli.main import app


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)

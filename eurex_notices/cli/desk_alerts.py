"""`alerts`."""

from typing import Annotated

import typer

from eurex_notices.cli.desk_options import ACTOR, DEFAULT_HOME, HomeOption, say, transaction
from eurex_notices.cli.messages import fail, printable

alerts = typer.Typer(help="Alerts by mail or webhook.", no_args_is_help=True)

_OFF = "Alerts are off. Turn them on with `alerts add URL`."


def register(app: typer.Typer) -> None:
    app.add_typer(alerts, name="alerts", rich_help_panel="Operating the desk")


@alerts.command("add")
def add_target(
    url: Annotated[str, typer.Argument(help="A webhook's address or an Apprise URL; - reads standard input.")],
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Send alerts there too."""
    from eurex_notices.desk.alerts import targets

    url = typer.get_text_stream("stdin").readline() if url == "-" else url
    with transaction(home, create=True) as session:
        target = targets.add_target(session, ACTOR, url)
    say(f"Alerts go to {targets.name_of(target)}. Try it with `alerts test`.")


@alerts.command("list")
def list_targets(home: HomeOption = DEFAULT_HOME) -> None:
    """List where alerts go."""
    from eurex_notices.desk.alerts import sending, targets

    with transaction(home) as session:
        found, backlogs = targets.all_targets(session), sending.backlogs(session)
    for target in found:
        print(printable(f"{target.id:>5}  {target.added_at.astimezone():%Y-%m-%d}  {targets.name_of(target)}"))
    for line in map(str, backlogs) if found else [_OFF]:
        say(printable(line))


@alerts.command("remove")
def remove_target(number: int, home: HomeOption = DEFAULT_HOME) -> None:
    """Stop sending to a target, by its number in the list."""
    from eurex_notices.desk.alerts import targets

    with transaction(home) as session:
        targets.remove_target(session, ACTOR, number)


@alerts.command("give-up")
def give_up(number: int, home: HomeOption = DEFAULT_HOME) -> None:
    """Stop trying the alerts that a target has not taken. Later ones are sent as before."""
    from eurex_notices.desk.alerts import sending

    with transaction(home) as session:
        sending.give_up(session, ACTOR, number)


@alerts.command("address")
def set_address(
    address: Annotated[str | None, typer.Argument(help="As colleagues open it: https://desk.example.")] = None,
    home: HomeOption = DEFAULT_HOME,
) -> None:
    """Show or set the desk's address, to which alerts link."""
    from eurex_notices.desk.alerts import links

    with transaction(home) as session:
        if address is not None:
            links.set_desk_address(session, ACTOR, address)
        print(links.desk_address(session))


@alerts.command("test")
def try_targets(home: HomeOption = DEFAULT_HOME) -> None:
    """Send a test message to each target."""
    from eurex_notices.desk.alerts import links, sending, targets

    with transaction(home) as session:
        found, address = targets.all_targets(session), links.desk_address(session)
    if not found:
        fail(_OFF)
    failures = [sending.send_test(target, address) for target in found]
    for target, failure in zip(found, failures, strict=True):
        print(printable(f"{target.id:>5}  {targets.name_of(target)}  {failure or 'sent'}"))
    raise typer.Exit(1 if any(failures) else 0)

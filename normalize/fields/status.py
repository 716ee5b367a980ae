"""Whether the event goes ahead, and for which products."""

from collections.abc import Collection
from datetime import date
from typing import cast

from extract.mentions.gather import Mentions
from extract.mentions.prose.news import StatusMention
from normalize.fields.election import update_date
from normalize.ledger import Ledger, Verdict
from normalize.schema import REFERENCE_CHANGES, Action, EventStatus
from normalize.values.codes import Codes

# A sentence that so plainly leaves the date open is answered only by a new date within this many letters.
_WITHOUT_A_DATE, _NEXT_SENTENCE = 0.5, 200


def latest_status(mentions: Mentions, actions: Collection[Action], ledger: Ledger) -> StatusMention | None:
    """The latest word that the event is off or put off, of those that the rest of the document does not contradict."""
    standing = []
    for mention in mentions.statuses:
        if reason := _contradiction(mention, mentions, actions):
            ledger.verdicts.append(Verdict("/event_status", mention.status, mention.token, 0, f"lost: {reason}"))
        else:
            standing.append(mention)
    return max(standing, key=lambda mention: (update_date(mention.update), mention.status == "cancelled"), default=None)


def _contradiction(mention: StatusMention, mentions: Mentions, actions: Collection[Action]) -> str | None:
    since = update_date(mention.update)
    later = [day for day in mentions.dates if update_date(day.standing.update) >= since and not day.standing.superseded]
    if mention.status == "postponed":
        new_dates = [day.date for day in later if day.is_new]
        if mention.statement and mention.statement.chance_of("postponed") > _WITHOUT_A_DATE:
            start, end = mention.statement.place.start, mention.statement.place.end
            is_moved = any(start <= day.start < end + _NEXT_SENTENCE for day in new_dates)
        else:
            is_moved = bool(new_dates) or mentions.header.has_replaced_date
        return "the text names the new date" if is_moved else None
    if mention.statement is None:
        return None
    if actions and REFERENCE_CHANGES.issuperset(actions) and mention.statement.sentence.has("adjusted", "not_adjusted"):
        return "a new name or ISIN needs no adjustment of figures"
    is_settled = any(day.role == "settlement" for day in later)
    return "an event that is cancelled has no day of settlement" if is_settled else None


def record_status(status: StatusMention | None, effective: date | None, ledger: Ledger) -> EventStatus:
    if status is None:
        return "scheduled"
    ledger.cite("/event_status", status.token)
    if status.status == "postponed" and effective:
        message = (
            f"The text puts the event off (“{ledger.raw(status.token)}”), and does not say that {effective} is the new "
            "date. Set the status to scheduled if it is."
        )
        ledger.warn("postponed", "/event_status", message, ["scheduled"])
    return cast(EventStatus, status.status)


def read_exempt_products(mentions: Mentions, codes: Codes, ledger: Ledger) -> tuple[str, ...]:
    """Leaving a product out is rare, and nothing else in a notice confirms it, so a reviewer must."""
    tokens = {codes.value(token): token for token in mentions.exempt_codes}
    exempt = tuple(codes.record(f"/exempt_products/{index}", token) for index, token in enumerate(tokens.values()))
    if exempt:
        message = f"The text leaves {', '.join(exempt)} out, so no position in it will be adjusted. Check that it does."
        ledger.warn("exempt", "/exempt_products", message)
    return exempt

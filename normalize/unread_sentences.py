"""Lists the unread sentences, and warns of those that may change what is booked."""

from extract.mentions.prose.statements import Statement
from normalize.ledger import Ledger
from normalize.schema import Unread
from normalize.sentence_accounting import MAY, Judgement

_MOST_WARNINGS, _MOST_LISTED, _LONGEST_QUOTE = 8, 60, 240
_OF_A_FIELD = 0.6
_FIELDS: dict[str, tuple[str, list[str]]] = {
    "called_off": ("/event_status", ["cancelled"]),
    "postponed": ("/event_status", ["postponed"]),
    "moved": ("/effective_date", []),
}


def report_unread_sentences(judgements: list[Judgement], first: int, ledger: Ledger) -> tuple[Unread, ...]:
    """`first` is the number of unread items before these. A sentence that stands twice warns once."""
    unread = sorted((j for j in judgements if j.role == "unread"), key=lambda judgement: not judgement.warns)
    listed = sorted(unread[:_MOST_LISTED], key=lambda judgement: judgement.statement.place.start)
    quotes: dict[str, int] = {}
    for index, judgement in enumerate(listed):
        if judgement.warns:
            quotes.setdefault(ledger.raw(judgement.statement.place), index)
    for number, (quote, index) in enumerate(list(quotes.items())[:_MOST_WARNINGS], 1):
        shown = quote if len(quote) <= _LONGEST_QUOTE else f"{quote[:_LONGEST_QUOTE]}…"
        more = f" {len(quotes) - number} more such sentences follow." * (_MOST_WARNINGS == number < len(quotes))
        message = f"This sentence was not acted on, and {listed[index].reason}: “{shown}”{more}"
        ledger.warn("unread_sentence", f"/unread/{first + index}", message)
    for judgement in (listed[index] for index in quotes.values()):
        _warn_on_the_field(judgement, ledger)
    return tuple(_unread(judgement.statement, ledger) for judgement in listed)


def _warn_on_the_field(judgement: Judgement, ledger: Ledger) -> None:
    """Where the sentence most likely concerns the status or the date, that field is in doubt."""
    for meaning, (path, alternatives) in _FIELDS.items():
        is_likely = judgement.reason == MAY[meaning] and judgement.statement.chance_of(meaning) >= _OF_A_FIELD
        if is_likely and all(finding.path != path for finding in ledger.findings):
            ledger.warn("inferred", path, f"A sentence that was not acted on {MAY[meaning]}.", alternatives)


def _unread(statement: Statement, ledger: Ledger) -> Unread:
    place, wording = ledger.place_of(statement.place), " ".join(statement.words)
    return Unread(raw=place.raw, kind="sentence", span=place.span, page=place.page, box=place.box, wording=wording)

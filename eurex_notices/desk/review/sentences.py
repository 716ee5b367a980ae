"""What becomes of the sentences that the reader left unread. No side effects.

A settled sentence loses its warning in the stored Notice itself, so that the event, the release and the outbox all
agree. It is worked out anew from the reading each time, so an undo brings the warning back.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from eurex_notices.desk.review.corrections import PICKED, Edit
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.labels import label, pointer_label
from eurex_notices.desk.values.pointers import parts_of
from normalize.schema import Finding, Notice, Sentence, SentenceRole, Unread

WARNING = "unread_sentence"
_SET_FROM_A_SENTENCE = ("event_status", "effective_date", "exempt_products")

Span = tuple[int, int]


@dataclass(frozen=True)
class Meaning:
    """What a reviewer may take a sentence to say."""

    path: str
    label: str
    shown: str
    edits: list[Edit]


def unread_sentences(notice: Notice) -> dict[str, Unread]:
    return {f"/unread/{index}": item for index, item in enumerate(notice.unread) if item.kind == "sentence"}


def settled_sentences(notice: Notice) -> dict[str, Sentence]:
    """By the pointer of the unread item that each once was."""
    settled = {sentence.span: sentence for sentence in notice.sentences if sentence.role != "unread"}
    return {pointer: settled[item.span] for pointer, item in unread_sentences(notice).items() if item.span in settled}


def words_of(item: Unread) -> str:
    return " ".join(item.raw.split())


def with_sentences_settled(
    notice: Notice, as_read: Notice, passed: Mapping[str, str], stock: Collection[str]
) -> Notice:
    """`passed` names who passed which of this document's sentences. `stock` holds the desk's own wordings."""
    items = unread_sentences(notice)
    if not items:
        return notice
    verdicts = {pointer: _verdict(notice, item, passed, stock) for pointer, item in items.items()}
    sentences = {sentence.span: sentence for sentence in as_read.sentences}
    for pointer, item in items.items():
        if item.span and (verdict := verdicts[pointer]):
            sentences[item.span] = Sentence(span=item.span, role=verdict[0], reason=verdict[1])
    warnings = {finding.path: finding for finding in as_read.findings if finding.code == WARNING}

    def judged(finding: Finding) -> Finding:
        if finding.code != WARNING:
            return finding
        if verdict := verdicts.get(finding.path):
            return finding.model_copy(update={"severity": "info", "message": f"{verdict[1]}."})
        return warnings.get(finding.path, finding)

    update = {
        "findings": tuple(map(judged, notice.findings)),
        "sentences": tuple(sentences[span] for span in sorted(sentences)),
    }
    return notice.model_copy(update=update)


def meanings_of(notice: Notice, text: str, span: Span) -> list[Meaning]:
    """What the sentence names comes first: its dates and its products."""
    codes = [product.code for product in notice.products if product.code not in notice.exempt_products]
    named = _products_named(notice, text)
    options = {product.code for product in notice.products if product.type == "option"}
    futures = {product.code for product in notice.products if product.type not in (None, "option")}
    likely = [[code for code in codes if code in named]]
    others = [[code for code in codes if code in group] for group in (futures, options)] + [[code] for code in codes]
    exemptions = [_exemption(group, span) for group in dict.fromkeys(map(tuple, likely + others)) if group]
    days = [day for day in printed.dates_in(text) if date.fromisoformat(day) != notice.effective_date]
    statuses = [
        Meaning("/event_status", name, label(status), [Edit("replace", "/event_status", status, span)])
        for name, status in (
            ("Called off, or ruled ordinary", "cancelled"),
            ("Postponed, with no new date", "postponed"),
        )
        if status != notice.event_status
    ]
    first = 1 if likely[0] else 0
    moves = [Meaning("/effective_date", "Moved to a new date", day, list(_moved(notice, day, span))) for day in days]
    return [*moves, *exemptions[:first], *statuses, *exemptions[first:]]


def _verdict(
    notice: Notice, item: Unread, passed: Mapping[str, str], stock: Collection[str]
) -> tuple[SentenceRole, str] | None:
    if field := _field_set_from(notice, item):
        return "read", f"Used as {pointer_label(f'/{field}')}"
    if actor := passed.get(words_of(item)):
        return "stock", f"Passed as harmless by {actor}"
    return ("stock", "Stock on this desk: reviewers have passed this wording before") if item.wording in stock else None


def _field_set_from(notice: Notice, item: Unread) -> str | None:
    """A date picked out of a sentence leaves the rest of it unread, and so does an exemption of only some it names."""
    fields = {
        parts_of(pointer)[0]
        for pointer, place in notice.evidence.items()
        if place.rule == PICKED and place.span == item.span and place.raw.split() == item.raw.split()
    }
    if not _products_named(notice, item.raw) <= set(notice.exempt_products):
        fields.discard("exempt_products")
    return next((field for field in _SET_FROM_A_SENTENCE if field in fields), None)


def _products_named(notice: Notice, text: str) -> set[str]:
    return {product.code for product in notice.products} & {*printed.codes_in(text), *re.findall(r"\w+", text)}


def _exemption(codes: Collection[str], span: Span) -> Meaning:
    edits = [Edit("add", "/exempt_products/-", code, span) for code in codes]
    return Meaning("/exempt_products", "Not adjusted", ", ".join(codes), edits)


def _moved(notice: Notice, day: str, span: Span) -> Iterator[Edit]:
    """All that stood on the old day moves along. The last cum day would be wrong, and follows from the new one."""
    yield Edit("replace", "/effective_date", day, span)
    for number, step in enumerate(notice.steps):
        if step.effective_date and step.effective_date == notice.effective_date:
            yield Edit("replace", f"/steps/{number}/effective_date", day, span)
    for number, known in reversed(list(enumerate(notice.dates))):
        if known.role == "last_cum":
            yield Edit("remove", f"/dates/{number}")
        elif known.date == notice.effective_date:
            yield Edit("replace", f"/dates/{number}/date", day, span)
    if notice.event_status != "scheduled":
        yield Edit("replace", "/event_status", "scheduled", span)
    if notice.date_to_be_announced:
        yield Edit("replace", "/date_to_be_announced", "no", span)

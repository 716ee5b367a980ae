"""How a document was read: each candidate with its rule and its fate, and what became of every figure and sentence."""

from collections.abc import Iterator

from extract.document import Document
from extract.language.tokens import Token
from normalize.assemble import Reading, assemble
from normalize.schema import Record

_UNCONTESTED = {
    "/kind": "the document names a company's action, or its terms",
    "/event_status": "it is the latest word on the event that nothing contradicts",
    "/steps/0/method": "the text names this method",
}


class Line(Record):
    raw: str
    span: tuple[int, int] | None
    rule: str | None
    outcome: str
    path: str | None = None
    value: str | None = None
    weight: float | None = None


class Explanation(Record):
    candidates: tuple[Line, ...]
    """By field, the winner first."""
    figures: tuple[Line, ...]
    """Every figure, ISIN, code and date outside the tables that is not itself a value, in the order of the text."""
    sentences: tuple[Line, ...] = ()
    """Every sentence of the prose. `rule` names its likeliest meaning, and `weight` how likely that is."""


def explain(document: Document) -> Explanation:
    reading = assemble(document)
    figures = (
        _line(document, entry.token, entry.outcome).model_copy(update={"rule": entry.rule})
        for entry in reading.entries
        if entry.fate != "value"
    )
    candidates = sorted(
        _candidates(document, reading), key=lambda line: (line.path, not line.outcome.startswith("won"))
    )
    return Explanation(
        candidates=tuple(candidates), figures=tuple(figures), sentences=tuple(_sentences(document, reading))
    )


def _candidates(document: Document, reading: Reading) -> Iterator[Line]:
    for verdict in reading.verdicts:
        judged = {"path": verdict.path, "value": verdict.value, "weight": round(verdict.weight, 2)}
        yield _line(document, verdict.token, verdict.outcome).model_copy(update=judged)
    contested = {verdict.path for verdict in reading.verdicts if verdict.outcome.startswith("won")}
    for path, evidence in reading.notice.evidence.items():
        if path not in contested:
            outcome = f"won: {evidence.note or _UNCONTESTED.get(path, 'it has no rival')}"
            yield Line(
                raw=" ".join(evidence.raw.split()), span=evidence.span, rule=evidence.rule, outcome=outcome, path=path
            )


def _sentences(document: Document, reading: Reading) -> Iterator[Line]:
    for judgement in reading.judgements:
        outcome, odds = f"{judgement.role.replace('_', ' ')}: {judgement.reason}", judgement.statement.odds
        meaning = max(odds, key=odds.__getitem__, default=None)
        judged = {"rule": meaning and f"screen.{meaning}", "weight": meaning and round(odds[meaning], 2)}
        yield _line(document, judgement.statement.place, outcome).model_copy(update=judged)


def _line(document: Document, token: Token, outcome: str) -> Line:
    raw = " ".join(document.text[token.start : token.end].split())
    return Line(raw=raw, span=(token.start, token.end), rule=token.rule, outcome=outcome)

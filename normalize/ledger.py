"""Collects evidence and findings while a Notice is put together."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import repeat

from pydantic_core import to_jsonable_python

from extract.document import Box, Document
from extract.language.tokens import Token
from normalize.schema import Evidence, EvidenceBox, Finding, How, Severity


@dataclass(frozen=True)
class Verdict:
    """What became of one candidate for a value."""

    path: str
    value: str
    token: Token
    weight: float
    outcome: str
    is_open: bool = False
    """Whether it lost by weight alone, so that it may well be something else that matters."""


class Ledger:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.has_ocr = any(page.ocr for page in document.pages) or any(placed.word.ocr for placed in document.words)
        self.evidence: dict[str, Evidence] = {}
        self.findings: list[Finding] = []
        self.verdicts: list[Verdict] = []
        self.uncorroborated: dict[str, Token] = {}
        """Figures and codes that rest on one place, and so on OCR having read it right."""

    def raw(self, token: Token) -> str:
        return " ".join(self.document.text[token.start : token.end].split())

    def is_scanned(self, token: Token) -> bool:
        words = self.document.words_in(token.start, token.end) if self.has_ocr else ()
        return any(placed.word.ocr or placed.page.ocr for placed in words)

    def paths_read_in(self, span: tuple[int, int]) -> list[str]:
        """The values whose evidence overlaps this part of the text. Kind and language rest on the whole of it."""
        cited = (
            (path, evidence.span) for path, evidence in self.evidence.items() if path not in ("/kind", "/language")
        )
        return [path for path, place in cited if place and place[0] < span[1] and span[0] < place[1]]

    def cite(self, path: str, token: Token, how: How = "read", note: str | None = None) -> None:
        self.evidence[path] = self.place_of(token, how, note)

    def place_of(self, token: Token, how: How = "read", note: str | None = None) -> Evidence:
        words = self.document.words_in(token.start, token.end)
        page = words[0].page if words else None
        box = None
        if page:
            boxes = [placed.word.box for placed in words if placed.page is page]
            left, top, right, bottom = map(round, Box.around(boxes) if len(boxes) > 1 else boxes[0], repeat(4))
            box = EvidenceBox(left=left, top=top, right=right, bottom=bottom, rotation=page.rotation)
        return Evidence(
            raw=self.document.text[token.start : token.end],
            how=how,
            span=(token.start, token.end),
            page=page.number if page else None,
            box=box,
            note=note,
            rule=token.rule or ("vocabulary" if token.tags else None),
        )

    def cite_figure(
        self, path: str, token: Token, value: object, *, repaired: bool = False, corroborated: bool = False
    ) -> None:
        self.cite(path, token, "repaired" if repaired else "read")
        if repaired:
            self.report("info", "repaired", path, f"Read {value} where the text has “{self.raw(token)}”.")
        if not corroborated:
            self.uncorroborated[path] = token

    def warn(self, code: str, path: str, message: str, alternatives: Iterable[object] = ()) -> None:
        self.report("warning", code, path, message, alternatives)

    def report(
        self, severity: Severity, code: str, path: str, message: str, alternatives: Iterable[object] = ()
    ) -> None:
        as_json = tuple(to_jsonable_python(alternative) for alternative in alternatives)
        self.findings.append(
            Finding(code=code, severity=severity, path=path, message=message, alternatives=as_json, origin="reading")
        )

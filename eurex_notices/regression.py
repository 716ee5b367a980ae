"""Rereads archived documents and compares each with its expectation."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from eurex_notices.batch import Outcome, parse_many
from eurex_notices.books.safety import replacing, xml_safe
from eurex_notices.comparison import Fact, compare, warned_fields
from eurex_notices.notice_files import read_json
from extract.errors import UnreadableFileError
from normalize.schema import ABOUT_THE_READING, Notice

SUFFIX = ".expected.json"
# In the order of how far a reading of each is to be trusted when an expectation is written from it.
_DOCUMENT_SUFFIXES = (
    ".txt",
    ".html",
    ".htm",
    ".pdf",
    ".docx",
    ".rtf",
    ".png",
    ".jpg",
    ".jpeg",
    ".tif",
    ".tiff",
    ".eml",
    ".msg",
    ".zip",
)
_HOW_TO_READ = ("learned", "known_isins", "part")
_KEPT_ON_UPDATE = ("source", "remarks", "may_warn", *_HOW_TO_READ)


@dataclass(frozen=True)
class Case:
    name: str
    document: Path
    expected: dict[str, Any]


@dataclass(frozen=True)
class Result:
    name: str
    facts: Sequence[Fact] = ()
    problem: str | None = None  # why nothing could be compared
    updated: bool = False

    @property
    def differences(self) -> list[str]:
        return [
            f"{fact.path}: expected {_shown(fact.expected)}, found {_shown(fact.found)}"
            for fact in self.facts
            if not fact.right
        ]

    @property
    def passed(self) -> bool:
        return self.problem is None and all(fact.right for fact in self.facts)


def _shown(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 300 else text[:300] + "..."


def _judged(name: str, expected: dict[str, Any], notice: Notice) -> Result:
    facts = compare(expected, notice)
    return Result(name, facts, None if facts else "the expectation states nothing to compare")


def run_cases(cases: Sequence[Case], jobs: int = 0) -> Iterator[Result]:
    for case, outcome in zip(cases, _readings(cases, jobs), strict=True):
        yield (
            _judged(case.name, case.expected, outcome.notice)
            if outcome.notice
            else Result(case.name, (), outcome.error)
        )


def run_folder(folder: Path, *, update: bool = False, jobs: int = 0) -> Iterator[Result]:
    """With `update`, an expectation that is missing or not met is written anew from the plainest of its documents."""
    groups = _documents_by_expectation(folder)
    expectations = {path: _load(path) for path in groups}
    cases = [
        Case("", document, expected if isinstance(expected, dict) else {})
        for path, expected in expectations.items()
        for document in groups[path]
    ]
    outcomes = _readings(cases, jobs)
    for path, documents in groups.items():
        if not documents:
            yield Result(path.relative_to(folder).as_posix(), problem="no document goes with this expectation")
        for document in documents:
            name, outcome = document.relative_to(folder).as_posix(), next(outcomes)
            if outcome.notice is None:
                yield Result(name, problem=outcome.error)
            else:
                yield _against_file(name, path, outcome.notice, update and document == documents[0])


def _readings(cases: Sequence[Case], jobs: int) -> Iterator[Outcome]:
    """One for each case, read with the words and ISINs and as the part that its expectation names."""
    for (learned, isins, part), alike in groupby(cases, lambda case: tuple(map(case.expected.get, _HOW_TO_READ))):
        files, learned, isins = [str(case.document) for case in alike], learned or [], isins or []
        if problem := _misshapen(learned, isins):
            yield from (Outcome(file, error=problem) for file in files)
            continue
        read = partial(parse_many, learned=[tuple(pair) for pair in learned], known_isins=isins)
        if part is None:
            yield from map(_whole, read(files, jobs))
            continue
        for file in files:
            chosen = (outcome for outcome in read([file], split=True) if outcome.part in (part, None))
            yield next(chosen, Outcome(file, error=f"the file has no part {part}"))


def _misshapen(learned: Any, isins: Any) -> str | None:
    if not isinstance(learned, list) or not all(_are_texts(pair) and len(pair) == 2 for pair in learned):
        return '"learned" must be a list of [concept, words] pairs'
    return None if _are_texts(isins) else '"known_isins" must be a list of ISINs'


def _are_texts(values: Any) -> bool:
    return isinstance(values, list) and all(isinstance(value, str) for value in values)


def _whole(outcome: Outcome) -> Outcome:
    """A file of several notices never passes on its first alone."""
    remedy = 'archive each as a file of its own, or give the expectation a "part"'
    return (
        outcome
        if outcome.count < 2
        else Outcome(outcome.file, error=f"the file holds {outcome.count} notices; {remedy}")
    )


def _load(path: Path) -> dict[str, Any] | UnreadableFileError | None:
    try:
        return read_json(path) if path.exists() else None
    except UnreadableFileError as error:
        return error


def _against_file(name: str, path: Path, notice: Notice, update: bool) -> Result:
    expected = _load(path)
    if isinstance(expected, UnreadableFileError):  # never replaced: it may be a label with one slip in it
        return Result(name, problem=f"{path.name}: {expected}")
    missing = Result(name, problem=f"{path.name} is missing; check the document's values, then write it with --update")
    result = missing if expected is None else _judged(name, expected, notice)
    if result.passed or not update:
        return result
    written = {key: value for key, value in (expected or {}).items() if key in _KEPT_ON_UPDATE} | expectation(notice)
    try:
        with replacing(path) as file:
            file.write(json.dumps(written, indent=1, ensure_ascii=False, default=str).encode() + b"\n")
    except OSError as error:
        return Result(name, problem=f"{path.name} cannot be written: {error.strerror}")
    return Result(name, result.facts, updated=True)


def expectation(notice: Notice) -> dict[str, Any]:
    """Every value, and the fields that are warned about. Evidence is left out, as it differs by file type."""
    return notice.model_dump(mode="json", exclude=ABOUT_THE_READING) | {"warns": warned_fields(notice)}


def _documents_by_expectation(folder: Path) -> dict[Path, list[Path]]:
    """NAME.expected.json serves NAME.txt, NAME.pdf and NAME.scan.pdf, unless one has a closer match."""
    files = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    groups: dict[Path, list[Path]] = {path: [] for path in files if path.name.endswith(SUFFIX)}
    documents = [path for path in files if path.suffix.lower() not in (".json", ".md", ".xml", ".csv", ".xlsx")]
    for document in sorted(documents, key=_trust):
        parts = document.name.split(".")
        names = (document.with_name(".".join(parts[:count]) + SUFFIX) for count in range(len(parts), 0, -1))
        if path := next((name for name in names if name in groups), None):
            groups[path].append(document)
        elif document.suffix.lower() in _DOCUMENT_SUFFIXES:
            groups[document.with_name(document.stem + SUFFIX)] = [document]
    return dict(sorted(groups.items()))


def _trust(document: Path) -> tuple[int, int]:
    suffix = document.suffix.lower()
    return len(document.suffixes), (*_DOCUMENT_SUFFIXES, suffix).index(suffix)


def accuracy(results: Iterable[Result]) -> dict[str, tuple[int, int]]:
    """For each field, the values that are right and all that were compared."""
    facts = [fact for result in results for fact in result.facts]
    right = Counter(fact.field for fact in facts if fact.right)
    return {field: (right[field], total) for field, total in sorted(Counter(fact.field for fact in facts).items())}


def junit_xml(results: Sequence[Result]) -> bytes:
    errors = sum(result.problem is not None for result in results)
    failures = sum(not result.passed and not result.updated for result in results) - errors
    counts = {"tests": str(len(results)), "failures": str(failures), "errors": str(errors)}
    suites = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(suites, "testsuite", counts, name="eurex-notices regress")
    for result in results:
        case = ElementTree.SubElement(suite, "testcase", classname="regress", name=xml_safe(result.name))
        if result.problem is not None:
            ElementTree.SubElement(case, "error", message=xml_safe(result.problem))
        elif not result.passed and not result.updated:
            failure = ElementTree.SubElement(case, "failure", message=f"{len(result.differences)} value(s) differ")
            failure.text = xml_safe("\n".join(result.differences))
    ElementTree.indent(suites)
    content: bytes = ElementTree.tostring(suites, encoding="UTF-8", xml_declaration=True)
    return content + b"\n"

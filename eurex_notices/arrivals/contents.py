"""Reads all that a file holds, and tells its notices from covering notes and other enclosures."""

from dataclasses import dataclass, replace
from pathlib import Path

from eurex_notices.arrivals.parting import Reader, with_findings
from eurex_notices.arrivals.parts import Part, parts_of_file, parts_of_text
from eurex_notices.arrivals.subjects import is_named_in, key_values, same_company, states_terms
from extract.containers.members import Member
from extract.containers.unpacking import is_banner, is_container, unpack
from extract.errors import NoTextError, UnreadableFileError, is_out_of_memory
from extract.files import IMAGE_SIGNATURES, read_bytes
from extract.options import ReadOptions
from extract.parts.heads import first_head
from normalize.schema import Finding, Notice, Severity

_TABLES = {".csv", ".xls", ".xlsx", ".xlsm", ".ods", ".xml", ".json"}
_MOST_NAMED = 5


@dataclass(frozen=True)
class Contents:
    parts: list[Part]
    is_container: bool = False
    failed: tuple[Member, ...] = ()
    """Files that may be notices and cannot be read, each with its `failure`."""
    passed_over: tuple[str, ...] = ()
    """The names of enclosures that are no notices."""

    def first(self) -> Notice:
        if not self.parts:
            raise self._failure()
        findings = [_finding("member_unread", "warning", f"Not read: {_cause(member)}.") for member in self.failed]
        if others := [f"{part.notice.company or 'no company'} ({part.place})" for part in self.parts[1:]]:
            message = f"The file holds {len(self.parts)} notices, and this is the first. Also: {_listed(others)}."
            findings.insert(0, _finding("several_notices", "warning", f"{message} `parse --split` gives each."))
        return with_findings(self.notices()[0], *findings)

    def every(self) -> list[Notice]:
        if self.failed:
            raise self._failure()
        return self.notices()

    def notices(self) -> list[Notice]:
        message = f"Passed over as no notice: {_listed(list(self.passed_over))}."
        remarks = [_finding("passed_over", "info", message)] if self.passed_over else []
        return [with_findings(part.notice, *remarks) for part in self.parts]

    def _failure(self) -> UnreadableFileError:
        return UnreadableFileError(_listed(list(map(_cause, self.failed))))


def read_contents(path: Path, options: ReadOptions, read: Reader) -> Contents:
    data = read_bytes(path)
    if not is_container(data):
        return Contents(list(parts_of_file(Member("", data), options, read, path.suffix.lower())))
    members = unpack(data)
    parts: list[Part] = []
    blank: list[Member] = []
    banners: list[Member] = []
    failed = [member for member in members if member.failure]
    # The same file often comes twice: attached, and again in the mail that is forwarded.
    for member in _distinct(members):
        if member.failure or member.suffix in _TABLES:
            continue
        try:
            parts += (parts_of_file if member.subject is None else parts_of_text)(member, options, read)
        except UnreadableFileError as error:
            if is_out_of_memory(error):
                raise
            unread = replace(member, failure=str(error))
            if is_banner(member):
                may_have_print = member.data.startswith(IMAGE_SIGNATURES) and not isinstance(error, NoTextError)
                (blank if may_have_print else banners).append(unread)
            else:
                is_blank = isinstance(error, NoTextError) and not member.data.startswith(b"%PDF")
                (blank if is_blank else failed).append(unread)
    parts = [part for part in parts if part.notice.kind != "other" or not is_banner(part.member)] or parts
    if not (chosen := _chosen(parts)):
        # Pictures that gave no text are decoration, unless nothing else is there.
        failed += blank if parts else blank + banners
        chosen = [] if failed else [part for part in parts if part.member.subject is None] or parts[:1]
    used = {member.data for member in (*failed, *(part.member for part in chosen))}
    passed_over = tuple(member.name for member in members if member.subject is None and member.data not in used)
    if not chosen and not failed:
        raise NoTextError("it holds no document" + (f", only {_listed(list(passed_over))}" if passed_over else ""))
    return Contents(chosen, True, tuple(failed), passed_over)


def _distinct(members: list[Member]) -> list[Member]:
    first: dict[bytes, Member] = {}
    for member in members:
        first.setdefault(member.data, member)
    return list(first.values())


def _chosen(parts: list[Part]) -> list[Part]:
    """Notices first, so that no enclosure stands for the file."""
    files = [part for part in parts if part.member.subject is None]
    chosen = [part for part in files if part.notice.kind != "other"]
    for part in parts:
        if part.member.subject is not None and _is_announcement(part, chosen):
            chosen.append(part)
    # What speaks of Eurex may be a notice that was misread, or a loose page of one.
    return chosen + [part for part in files if part.notice.kind == "other" and "eurex" in part.document.text.lower()]


def _is_announcement(body: Part, others: list[Part]) -> bool:
    notice, text = body.notice, body.document.text
    if first_head(text) is None and (notice.kind == "other" or not states_terms(notice)):
        return False
    related = [
        part.notice
        for part in others
        if part.member is not body.member and (same_company(part.notice, notice) or is_named_in(part.notice, text))
    ]
    if notice.kind == "result":
        return all(other.kind != "result" for other in related)
    return all(_is_news(body, other) for other in related)


def _is_news(body: Part, known: Notice) -> bool:
    """A note that repeats an attached notice adds nothing, but one that corrects it must be seen."""
    said, attached = key_values(body.notice), key_values(known)
    differing = [path for path, value in said.items() if value not in (None, attached[path])]
    if first_head(body.document.text) is not None:
        return bool(differing) or not same_company(known, body.notice)
    # A note's dates are mostly deadlines.
    return any(path == "/event_status" or (path != "/effective_date" and attached[path]) for path in differing)


def _finding(code: str, severity: Severity, message: str) -> Finding:
    return Finding(code=code, severity=severity, message=message, origin="reading")


def _cause(member: Member) -> str:
    return f"{member.place}: {member.failure}"


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")

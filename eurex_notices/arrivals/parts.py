"""One notice with the place where it was found, and the reading of one file or mail text into such parts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from eurex_notices.arrivals.parting import Reader, notices_in
from eurex_notices.arrivals.subjects import states_terms
from extract.containers.members import Member, file_name
from extract.document import Document
from extract.errors import NoTextError, UnreadableFileError
from extract.files import Source, read_source, type_of
from extract.options import ReadOptions
from extract.parts.excerpts import Excerpt
from extract.parts.heads import first_head
from normalize.schema import Notice, Terms

_FEWEST_WORDS = 4


@dataclass(frozen=True)
class Part:
    member: Member
    excerpt: Excerpt
    document: Document
    notice: Notice

    @property
    def place(self) -> str:
        return " > ".join(filter(None, (self.member.place, "" if self.excerpt.is_whole else self.excerpt.place)))

    @property
    def name(self) -> str:
        """For the notice as a file of its own."""
        name = f"{self.member.subject}.txt".replace("/", "-") if self.member.subject else self.member.name
        if not self.excerpt.is_whole:
            name = f"{name.rpartition('.')[0] or name} ({self.excerpt.place}){self.excerpt.suffix}".strip()
        return file_name(name)

    def as_file(self) -> bytes:
        """An attachment that is one notice keeps its bytes."""
        return self.member.data if self.excerpt.is_whole else self.excerpt.as_file()


def parts_of_file(member: Member, options: ReadOptions, read: Reader, suffix: str = "") -> Iterator[Part]:
    source = read_source(member.data, type_of(member.data, suffix or member.suffix), options)
    for excerpt, document, notice in notices_in(source, read):
        if notice.kind == "other" and excerpt.is_whole:
            _require_a_reading(source)
        yield Part(member, excerpt, document, notice)


def _require_a_reading(source: Source) -> None:
    """Only what was read can be said to be no corporate action."""
    document = source.document
    if source.type == "pdf" and (names := _embedded_files(source.data)):
        raise UnreadableFileError(f"the PDF only wraps other files (first: {names[0]}); save them out of it")
    if page := next((page for page in document.pages if page.failure), None):
        what = "nothing was read" if not document.words else "no notice is on the pages that were read"
        raise UnreadableFileError(f"{what}; page {page.number}: {page.failure}")
    if document.pages and len(re.findall(r"[^\W\d_]{4,}", document.text)) < _FEWEST_WORDS:
        raise NoTextError("nothing was read: no page shows legible text; scan it again at 300 dpi")


def _embedded_files(data: bytes) -> list[str]:
    from extract.pdf.files import open_pdf

    with open_pdf(data) as pdf:
        names = [file_name(pdf.get_attachment(index).get_name()) for index in range(pdf.count_attachments())]
    return [name for name in names if name.lower().endswith((".pdf", ".eml", ".msg", ".zip", ".tif", ".tiff"))]


def parts_of_text(body: Member, options: ReadOptions, read: Reader) -> list[Part]:
    """A mail's text from the announcement's head on or, where only the subject says what it is about, under that."""
    text = body.data.decode()
    start = first_head(text)
    if start and read(Document(text[:start])).terms == Terms():
        body = replace(body, data=text[start:].encode())
    parts = list(parts_of_file(body, options, read))
    if start is None and body.subject and not (parts[0].notice.company and parts[0].notice.actions):
        titled = list(parts_of_file(replace(body, data=f"{body.subject}\n\n{text}".encode()), options, read))
        return titled if states_terms(titled[0].notice) else parts
    return parts

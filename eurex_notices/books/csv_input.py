"""Opens a delimited text file of any usual encoding without holding a large one in memory."""

import codecs
import csv
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import BinaryIO

from eurex_notices.books import limits
from eurex_notices.books.columns import ColumnNames
from eurex_notices.books.errors import BookError
from eurex_notices.books.table import Table, best_header, title_of
from normalize.schema import Finding

Opener = Callable[[], BinaryIO]

_SAMPLE_BYTES = 64_000
_DELIMITERS = ",;\t|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp850", "mac-roman")


def open_csv(opener: Opener, encoding: str | None, names: ColumnNames) -> Table:
    with opener() as file:
        sample = file.read(_SAMPLE_BYTES)
    marked = encoding or _marked_encoding(sample)
    findings = []
    if _survey(opener, marked or "utf-8"):
        encoding = marked or "utf-8"
    elif marked:
        raise BookError(f"the file is not valid {marked} text; it may be cut short or damaged")
    else:
        encoding = _code_page(opener, sample, names)
        findings.append(_code_page_finding(sample, encoding))
    text = sample.decode(encoding, "replace")
    if not text.strip():
        raise BookError("the file is empty")
    delimiter = max(_DELIMITERS, key=lambda delimiter: best_header(_leniently(text, delimiter), names)[0])
    score, index = best_header(_leniently(text, delimiter), names)
    if not score:
        raise BookError(names.no_header)

    def body() -> Iterator[list[str]]:
        with io.TextIOWrapper(opener(), encoding, newline="") as lines:
            # A title may hold stray quotes. In the rows, an unclosed one would swallow the rest of the book.
            title = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
            list(islice(title, index + 1))
            reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
            try:
                yield from reader
            except csv.Error as error:
                line = title.line_num + reader.line_num
                raise BookError(f"line {line}: a quote is misplaced or a cell is too long ({error})") from None

    *above, headings = islice(_leniently(text, delimiter), index + 1)
    return Table(index + 1, headings, body, delimiter, encoding == "utf-8", tuple(findings), title=title_of(above))


def _code_page_finding(sample: bytes, encoding: str) -> Finding:
    message = f"The book is not UTF-8 and was read as {encoding}; --encoding names another code page."
    if sample.decode("utf-8", "ignore").isascii():
        return Finding(code="book_encoding", severity="info", message=message)
    message += " Its text seems to be in another or in several, so check the accented letters."
    return Finding(code="book_encoding", severity="warning", message=message)


def _leniently(text: str, delimiter: str) -> Iterator[list[str]]:
    with suppress(csv.Error):
        yield from csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _marked_encoding(sample: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if sample.startswith(mark):
            return encoding
    even, odd = sample[0:200:2].count(0), sample[1:200:2].count(0)
    if max(even, odd) > len(sample[:200]) // 3:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(opener: Opener, sample: bytes, names: ColumnNames) -> str:
    """The one in which the most headings are recognised; Windows' where they tell nothing."""

    def recognised(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        return max(best_header(_leniently(text, mark), names)[0] for mark in _DELIMITERS)

    return next(encoding for encoding in sorted(_CODE_PAGES, key=recognised, reverse=True) if _survey(opener, encoding))


def _survey(opener: Opener, encoding: str) -> bool:
    """Whether the whole file decodes. Refuses one that is binary or past a limit."""
    lines = 0
    try:
        with io.TextIOWrapper(opener(), encoding) as file:
            while chunk := file.read(limits.MAX_LINE_CHARACTERS):
                lines += chunk.count("\n")
                if "\0" in chunk:
                    raise BookError(
                        "the file holds NUL bytes, so it is damaged or neither CSV nor XLSX; export it again"
                    )
                if len(chunk) == limits.MAX_LINE_CHARACTERS and "\n" not in chunk:
                    raise BookError(f"a line is longer than the limit of {limits.MAX_LINE_CHARACTERS:,} characters")
                if lines > limits.MAX_CSV_ROWS + limits.MAX_TITLE_ROWS:
                    raise BookError(
                        f"the book has more than {limits.MAX_CSV_ROWS:,} rows, which is the limit; part it by product"
                    )
    except UnicodeError:
        return False
    except LookupError:
        raise BookError(f"{encoding} is not the name of a text encoding") from None
    return True

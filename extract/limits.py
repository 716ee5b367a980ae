"""How large a document may be. A notice has a few pages and weighs about a megabyte as a scan."""

from extract.errors import LimitExceededError

MAX_FILE_BYTES = 100_000_000
MAX_PAGES = 200
# An A3 sheet at 600 dpi has 70 million.
MAX_PAGE_PIXELS = 80_000_000
MAX_TEXT_CHARS = 1_000_000
MAX_PAGE_OBJECTS = 200_000
# A result with 2,000 strikes has 5 million.
MAX_WORD_XML_BYTES = 20_000_000

# Of a mail or archive, with all that is nested in it.
MAX_NESTING = 8
MAX_MEMBERS = 1000
MAX_UNPACKED_BYTES = 300_000_000
# The largest file, encoded for mail, has 1.3 million.
MAX_MAIL_LINES = 2_000_000
# Outlook packs a text to a fifth or so, and keeps its pictures apart.
MAX_PACKED_RTF_BYTES = 2_000_000


def refuse_beyond(limit: int, count: int, subject: str, unit: str) -> None:
    if count > limit:
        raise LimitExceededError(
            f"{subject} has {count:,} {unit}; the limit is {limit:,}, so give the notice by itself"
        )

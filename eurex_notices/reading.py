"""From a Document to a checked Notice."""

from collections.abc import Collection

from engine.auditing.audit import audit
from extract.document import Document
from extract.language.tagging import Learned
from normalize.assemble import assemble
from normalize.checks.consistency import check
from normalize.schema import Notice


def parse_document(document: Document, *, known_isins: Collection[str] = (), learned: Learned = ()) -> Notice:
    """`known_isins`, such as those of confirmed notices, help to repair damaged ones.

    `learned` adds phrases to the vocabulary for this reading, as in `("action.split", "Stückelung")`.
    """
    return recheck(assemble(document, known_isins, learned).notice)


def recheck(notice: Notice) -> Notice:
    """Make the checks' findings anew, as is due after any change to a value."""
    from_reading = [finding for finding in notice.findings if finding.origin == "reading"]
    return notice.model_copy(update={"findings": (*from_reading, *check(notice), *audit(notice))})

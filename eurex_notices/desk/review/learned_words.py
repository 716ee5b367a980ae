"""Words that reviewers have marked as naming an action or a term. Every later reading on this desk knows them."""

import re
import unicodedata
from typing import get_args

from sqlalchemy import select
from sqlalchemy.orm import Session

from eurex_notices.desk.errors import InvalidInputError, RefusedError
from eurex_notices.desk.status import Status
from eurex_notices.desk.store.records import get, record
from eurex_notices.desk.store.review_tables import LearnedPhrase
from eurex_notices.desk.store.tables import Content, StoredDocument
from eurex_notices.desk.values.labels import label
from eurex_notices.desk.values.shapes import one_line, shape_at
from normalize.schema import Action, Notice

CONCEPTS = {f"action.{action}": f"the action {label(action)}" for action in get_args(Action)} | {
    f"amount.{term}": f"the term {label(term)}"
    for term, shape in shape_at("/terms").fields.items()
    if shape.kind == "money"
}
"""What words can stand for, and how a sentence calls it."""

_MAX_WORDS = 8
_MIN_LETTERS = 3
_NOTICES_CONSULTED = 200
_COUNTER_EXAMPLES_NEEDED = 3


def all_phrases(session: Session) -> list[LearnedPhrase]:
    return list(session.scalars(select(LearnedPhrase).order_by(LearnedPhrase.concept, LearnedPhrase.phrase)))


def learned_pairs(session: Session) -> tuple[tuple[str, str], ...]:
    """As `parse_document` takes them."""
    return tuple((learned.concept, learned.phrase) for learned in all_phrases(session))


def as_phrase(text: str) -> str | None:
    """The words without the punctuation around them; None for what can name nothing, such as a figure."""
    phrase = re.sub(r"^\W+|\W+$", "", " ".join(unicodedata.normalize("NFC", text).split()))
    is_short = len(phrase.split()) <= _MAX_WORDS and not re.search(r"\d", phrase)
    return phrase if is_short and sum(map(str.isalpha, phrase)) >= _MIN_LETTERS else None


def remember(
    session: Session, actor: str, concept: str, text: str, source: StoredDocument | None = None
) -> LearnedPhrase:
    phrase = as_phrase(one_line(text))
    if concept not in CONCEPTS:
        raise InvalidInputError(f"Words can stand for {', '.join(CONCEPTS)}")
    if phrase is None:
        raise InvalidInputError(f"Give up to {_MAX_WORDS} words, with {_MIN_LETTERS} letters or more and no digits")
    for known in all_phrases(session):
        # The words for an action often name its amount as well.
        is_rival = known.concept.partition(".")[0] == concept.partition(".")[0]
        if is_rival and known.phrase.casefold() == phrase.casefold():
            raise RefusedError(f"“{known.phrase}” is remembered already, for {CONCEPTS[known.concept]}")
    _refuse_common_words(session, concept, phrase)
    learned = LearnedPhrase(concept=concept, phrase=phrase, document_id=source.id if source else None, added_by=actor)
    session.add(learned)
    record(session, source, actor, f"had words remembered for {CONCEPTS[concept]}", note=phrase)
    session.flush()
    return learned


def forget(session: Session, actor: str, phrase_id: int) -> None:
    learned = get(session, LearnedPhrase, phrase_id, "remembered phrase")
    record(session, None, actor, f"removed remembered words for {CONCEPTS[learned.concept]}", note=learned.phrase)
    session.delete(learned)


def _refuse_common_words(session: Session, concept: str, phrase: str) -> None:
    """Words that stand in all sorts of notices would give each of them this action or term."""
    latest = (
        select(Content.text, Content.notice)
        .join(StoredDocument)
        .where(StoredDocument.status == Status.CONFIRMED)
        .order_by(StoredDocument.id.desc())
        .limit(_NOTICES_CONSULTED)
    )
    words = re.compile(r"\b" + r"\s+".join(map(re.escape, phrase.split())) + r"\b", re.IGNORECASE)
    verdicts = [_states(notice, concept) for text, notice in session.execute(latest) if words.search(text)]
    against = verdicts.count(False)
    if against >= _COUNTER_EXAMPLES_NEEDED and against > verdicts.count(True):
        raise RefusedError(
            f"“{phrase}” stands in {against} confirmed notices that do not have {CONCEPTS[concept]}: choose more words"
        )


def _states(notice: Notice, concept: str) -> bool:
    family, _, name = concept.partition(".")
    return name in notice.actions if family == "action" else getattr(notice.terms, name) is not None

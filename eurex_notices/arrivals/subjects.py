"""What a reading says, and whether two are about one company and one of its events."""

import re

from rapidfuzz import fuzz

from engine.events.matching import name_words
from normalize.schema import SIDE_EFFECTS, Notice, Terms, day_of

# The engine keeps these, and its words are stored as the keys of events.
_OTHER_LEGAL_FORMS = {"as", "gmbh"}
_LONG_RUNNING = {"takeover", "merger", "delisting", "spin_off"}
_ALIKE = 85
# Days between two events of one kind. A page's own date may lie months before the ex date.
_BETWEEN_EX_DATES, _BETWEEN_PAGES = 45, 200


def same_company(one: Notice, other: Notice) -> bool:
    if _isins(one) & _isins(other) or _codes(one) & _codes(other):
        return True
    if one.isin and other.isin:
        return False
    return any(_is_within(a, b) or _is_within(b, a) for a in _names(one) for b in _names(other))


def same_event(one: Notice, later: Notice) -> bool:
    """Of one company. In doubt they are one event, so that an update or a result stays with its notice."""
    actions, later_actions = (set(notice.actions) - SIDE_EFFECTS for notice in (one, later))
    if actions & _LONG_RUNNING and later_actions & _LONG_RUNNING:
        return True
    if actions and later_actions and not actions & later_actions:
        return False
    if any((notice.sequence or 0) > 1 or notice.event_status != "scheduled" for notice in (one, later)):
        return True
    first, second = day_of(one), day_of(later)
    apart = _BETWEEN_EX_DATES if one.effective_date and later.effective_date else _BETWEEN_PAGES
    return not (first and second) or abs((first - second).days) <= apart


def is_named_in(notice: Notice, text: str) -> bool:
    """Whether the text speaks of the notice's company, by its name, ISIN or a product."""
    words = set(_words(text))
    tokens = set(re.findall(r"\w+", text))
    return any(set(name[:2]) <= words for name in _names(notice)) or bool((_isins(notice) | _codes(notice)) & tokens)


def key_values(notice: Notice) -> dict[str, object]:
    terms = {f"/terms/{name}": getattr(notice.terms, name) for name in Terms.model_fields}
    status = None if notice.event_status == "scheduled" else notice.event_status
    return {"/effective_date": notice.effective_date, "/event_status": status, **terms}


def states_terms(notice: Notice) -> bool:
    return notice.terms != Terms() or bool(notice.products) or notice.event_status != "scheduled"


def _isins(notice: Notice) -> set[str]:
    return set(filter(None, (notice.isin, notice.new_isin)))


def _codes(notice: Notice) -> set[str]:
    new_codes = (change.code_new for change in notice.reference_changes)
    return {*(product.code for product in notice.products), *filter(None, new_codes)}


def _names(notice: Notice) -> list[list[str]]:
    return list(filter(None, (_words(name) for name in (notice.company, notice.new_name) if name)))


def _words(text: str) -> list[str]:
    """A curly apostrophe or a dash parts words too."""
    words = name_words(re.sub(r"[^\w.\u0300-\u036f]", " ", text))
    return [word for word in words if word not in _OTHER_LEGAL_FORMS]


def _is_within(short: list[str], long: list[str]) -> bool:
    return all(any(fuzz.ratio(word, other) >= _ALIKE for other in long) for word in short)

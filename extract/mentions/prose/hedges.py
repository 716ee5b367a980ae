"""What stands beside a figure or date and casts doubt on it, whichever reader has taken it."""

from extract.language.rules import rule_set
from extract.language.tokens import Token
from extract.mentions.prose.explanations import Item

_HEDGE, _WEEKDAY = rule_set(__name__, "hedge"), rule_set(__name__, "weekday")


def hedge_of(item: Item) -> str | None:
    """In words for a warning, such as `is only a limit`."""
    return _HEDGE.gives(item.sentence, item.index) if item.index in _HEDGE.places(item.sentence) else None


def weekday_of(item: Item) -> Token | None:
    hit = _WEEKDAY.at(item.sentence, item.index) if item.token.kind == "date" else None
    return hit.first("day") if hit else None

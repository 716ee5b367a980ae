"""What only the desk knows about an event's documents: in which order they came."""

from collections.abc import Iterable

from normalize.schema import Notice


def numbered_by_arrival(notices: Iterable[Notice]) -> list[Notice]:
    """Results often have no date. Where nothing else says which corrects which, the one that came later does."""
    found = list(notices)
    rivals = [n for n, notice in enumerate(found) if notice.kind == "result" and _prints_a_factor(notice)]
    days = {found[n].page_date for n in rivals} - {None}
    if rivals[1:] and len(days) < len(rivals) and not any(found[n].sequence or found[n].issue_date for n in rivals):
        for sequence, n in enumerate(rivals, 1):
            found[n] = found[n].model_copy(update={"sequence": sequence})
    return found


def _prints_a_factor(result: Notice) -> bool:
    """The further parts of a long result do not."""
    return any(step.r_factor or step.settlement_price for step in result.steps)

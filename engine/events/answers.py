"""Which of a document's warnings another document of the same event answers, and which are left."""

from contextlib import suppress

from engine.auditing.audit import audit
from engine.events.event import Event
from normalize.formulas import NoFormulaError, amounts_of, prices_needed
from normalize.schema import Finding, Notice

_ABSENCES = ("missing", "date_to_be_announced")
_MISMATCHES = ("r_factor_mismatch", "terms_mismatch")
_UNITED = ("products", "reference_changes", "published", "steps", "dates", "successors")  # from all documents


def open_findings(event: Event) -> tuple[Finding, ...]:
    """What the documents say against each other, and all of their own findings that none of the others answers."""
    own = [(finding, document) for document in event.documents for finding in document.findings]
    of_documents = {_key(finding) for finding, _ in own}
    findings = [finding for finding in event.notice.findings if _key(finding) not in of_documents]
    findings += (_quoting(finding, document) for finding, document in own if not is_answered(finding, document, event))
    return tuple({_key(finding): finding for finding in findings}.values())


def is_answered(finding: Finding, document: Notice, event: Event) -> bool:
    """For a finding of one of the event's documents: whether it needs no one's attention, given the others."""
    if len(event.documents) == 1:
        return False
    name, *rest = finding.path.split("/")[1:] or [""]
    if finding.code in _ABSENCES:
        return _is_stated(event, [name, *rest])
    if name == "event_status" and document.event_status == "postponed" and names_new_date(event):
        return True
    if name == "unread":
        return _is_known(document, rest, event.notice)
    if finding.code in _MISMATCHES and event.notice.terms != document.terms:
        return all(other.code not in _MISMATCHES or other.severity == "info" for other in audit(event.notice))
    if name in _UNITED and rest:
        return False
    source = event.source_of("/".join(["", name, *rest[: name == "terms"]]))
    return name != "kind" and source is not None and source != document


def names_new_date(event: Event) -> bool:
    """Whether the news of a delay gives a later day than the event had before."""
    day, dated = event.effective_date, (other for other in event.documents if other.event_status == "scheduled")
    earlier = [other.effective_date for other in dated if other.effective_date]
    return bool(day and earlier and day > min(earlier))


def _key(finding: Finding) -> tuple[str, str, str]:
    return finding.code, finding.path, finding.message


def _is_stated(event: Event, path: list[str]) -> bool:
    notice = event.notice
    if path[0] == "steps" and path[-1] in ("r_factor", "steps"):
        is_printed = any(step.r_factor or step.basket or step.method == "fair_value" for step in notice.steps)
        is_announced = any(other.kind == "notice" and other.steps for other in event.documents)
        return is_printed or (is_announced and (path == ["steps"] or _has_formula(notice)))
    if path == ["terms", "ratio"] and notice.terms.cash_per_share:
        return True
    value: object = notice
    for word in path:
        if isinstance(value, tuple):
            value = value[int(word)] if word.isdigit() and int(word) < len(value) else None
        else:
            value = getattr(value, word, None)
    return bool(value) and event.source_of("/" + "/".join(path)) is not None


def _has_formula(notice: Notice) -> bool:
    """Then the adjustment asks for any price that it lacks."""
    with suppress(NoFormulaError):
        prices_needed(notice.actions, notice.terms)
        return True
    return False


def _unread_at(document: Notice, path: list[str]) -> int | None:
    return int(path[0]) if path and path[0].isdigit() and int(path[0]) < len(document.unread) else None


def _is_known(document: Notice, path: list[str], notice: Notice) -> bool:
    """Whether what one document left unread is a value that another gives. No sentence is."""
    if (index := _unread_at(document, path)) is None:
        return False
    unread = document.unread[index]
    if unread.kind in ("code", "isin"):
        return unread.raw in (notice.isin, notice.new_isin, *(product.code for product in notice.products))
    figure = unread.raw.replace(",", ".").split()
    amounts = ((f"{money.amount:f}", money.currency) for money in amounts_of(notice.terms))
    return unread.kind == "amount" and any({amount, currency} == set(figure) for amount, currency in amounts)


def _quoting(finding: Finding, document: Notice) -> Finding:
    """Away from its document, `/unread/3` tells nobody what was not read."""
    name, *rest = finding.path.split("/")[1:] or [""]
    index = _unread_at(document, rest) if name == "unread" else None
    if index is None or document.unread[index].kind != "sentence":
        return finding
    sentence = " ".join(document.unread[index].raw.split())
    if sentence in " ".join(finding.message.split()):
        return finding
    return finding.model_copy(update={"message": f'{finding.message} It reads: "{sentence}"'})

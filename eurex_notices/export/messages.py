"""An event as an ISO 20022 notification, seev.031.001.16, or cancellation advice, seev.039.001.13.

A message describes the event on the share. What Eurex does to its contracts has no elements of its own there
and goes into the narrative.
"""

from collections.abc import Iterator, Sequence

from engine.events.event import Event
from eurex_notices.export.elements import Node, date_node, node, security_node, serialized
from eurex_notices.export.event_types import event_code, participation
from eurex_notices.export.movements import day_with_role, lacking_terms, options
from eurex_notices.export.tables import leaves
from normalize.schema import Notice

_WITH_EX_DATE = {"SOFF", "RHTS", "CAPD", "DVCA", "BONU", "DVSE"}
_LONGEST_ID, _LONGEST_TEXT = 35, 8000


class ExportError(ValueError):
    """The notice cannot be put in this format."""


def to_message(event: Event | Notice) -> bytes:
    """A seev.039 for a cancelled event, and a seev.031 for any other."""
    return to_seev039(event) if _event_of(event).cancelled else to_seev031(event)


def to_seev031(
    notice: Event | Notice, *, message_id: str | None = None, replaces: str | None = None, remarks: Sequence[str] = ()
) -> bytes:
    """A sender that numbers its own messages gives both IDs. Otherwise they follow from the event's documents."""
    event = _event_of(notice)
    if message_id is None:
        message_id, replaces = _message_id(event), replaces or _predecessor_id(event)
    notice, code = event.notice, event_code(event.notice)
    lines = (node("AddtlInf", line[:_LONGEST_TEXT]) for line in (*_narrative(notice), *remarks) if line)
    message = node(
        "CorpActnNtfctn",
        node(
            "NtfctnGnlInf",
            _id("NtfctnId", message_id),
            node("NtfctnTp", "REPL" if replaces else "NEWM"),
            node("PrcgSts/Cd", *_status(notice, is_confirmed=notice.event_status == "scheduled")),
        ),
        _id("PrvsNtfctnId/Id", replaces) if replaces else None,
        node("CorpActnGnlInf", *_identity(event), node("UndrlygScty", security_node(notice.isin, notice.company))),
        node("AcctDtls/ForAllAccts/IdCd", "GENR"),
        _details(notice, code),
        *options(notice),
        node("AddtlInf/AddtlTxt", node("Lang", "en"), *lines),
    )
    return serialized(message, "seev.031.001.16")


def to_seev039(
    notice: Event | Notice, *, message_id: str | None = None, cancels: str | None = None, remarks: Sequence[str] = ()
) -> bytes:
    """The issuer has cancelled the event or, if it is not cancelled, the sender takes back what it notified."""
    event = _event_of(notice)
    notice = event.notice
    cancels = cancels or (_predecessor_id(event) if event.cancelled else _message_id(event))
    # This message has elements for neither ID.
    lines = [message_id and f"Message {message_id}.", cancels and f"Cancels notification {cancels}.", *remarks]
    reason = "The event is cancelled." if event.cancelled else "The sender withdraws its notification."
    message = node(
        "CorpActnCxlAdvc",
        node(
            "CxlAdvcGnlInf",
            node("CxlRsnCd", "WITH" if event.cancelled else "PROC"),
            node("CxlRsn", reason),
            node("PrcgSts", *_status(notice, is_confirmed=event.cancelled)),
        ),
        node("CorpActnGnlInf", *_identity(event), security_node(notice.isin, notice.company)),
        node("AcctsDtls/ForAllAccts/IdCd", "GENR"),
        *(node("AddtlTxt", line[:_LONGEST_TEXT]) for line in lines if line),
    )
    return serialized(message, "seev.039.001.13")


def _event_of(subject: Event | Notice) -> Event:
    event = subject if isinstance(subject, Event) else Event.of([subject])
    if event.notice.kind == "other":
        raise ExportError("the document is no company's corporate action, so there is no event to notify.")
    return event


def _id(path: str, text: str) -> Node:
    if not 0 < len(text) <= _LONGEST_ID:
        raise ExportError(f"the ID {text[:60]!r} must have 1 to {_LONGEST_ID} characters.")
    return node(path, text)


def _number(event: Event) -> int:
    """Eurex's own, so that an update exported by itself still follows on. Unnumbered ones are counted."""
    before = event.predecessor
    if event.has_result:
        return _number(before) + 1 if before and before.has_result else 1
    least = _number(before) + 1 if before else 1
    return max(event.documents[-1].sequence or 1, least)


def _message_id(event: Event, number: int | None = None) -> str:
    tail = f"-{number}" if number else f"-{'R' if event.has_result else ''}{_number(event)}"
    return event.id[: _LONGEST_ID - len(tail)] + tail


def _predecessor_id(event: Event) -> str | None:
    if event.has_result:
        return _message_id(event.predecessor) if event.predecessor else _message_id(event, 1)
    if event.predecessor:
        return _message_id(event.predecessor)
    return _message_id(event, _number(event) - 1) if _number(event) > 1 else None


def _identity(event: Event) -> Iterator[Node]:
    yield _id("CorpActnEvtId", event.id)
    yield node("EvtTp/Cd", event_code(event.notice))
    yield node("MndtryVlntryEvtTp/Cd", participation(event.notice))


def _status(notice: Notice, is_confirmed: bool) -> Iterator[Node]:
    has_errors = any(finding.severity == "error" for finding in notice.findings)
    yield node("EvtCmpltnsSts", "INCO" if lacking_terms(notice) else "COMP")
    yield node("EvtConfSts", "CONF" if is_confirmed and not has_errors else "UCON")


def _details(notice: Notice, code: str) -> Node:
    is_scheduled = notice.event_status == "scheduled"
    effective, record = (notice.effective_date, day_with_role(notice, "record")) if is_scheduled else (None, None)
    return node(
        "CorpActnDtls",
        node(
            "DtDtls",
            node("AnncmntDt/Dt/Dt", notice.issue_date.isoformat()) if notice.issue_date else None,
            date_node("FctvDt", effective),
            date_node("RcrdDt", record) if record else None,
            date_node("ExDvddDt", effective) if code in _WITH_EX_DATE else None,
        ),
        node("DvddTp/Cd", "SPEC") if code == "DVCA" else None,
        node("ChngTp/Cd", "NAME") if code == "CHAN" and "name_change" in notice.actions else None,
        node("AddtlInf/NewCpnyNm", notice.new_name[:350]) if notice.new_name else None,
    )


def _narrative(notice: Notice) -> Iterator[str]:
    if notice.event_status != "scheduled":
        yield f"The event is {notice.event_status}."
    yield f"Eurex {notice.kind}: {', '.join(notice.actions) or 'no action stated'}"
    if lacking := lacking_terms(notice):
        yield f"Incomplete: it lacks the {', the '.join(lacking)}."
    stated = notice.model_dump(mode="json", include={"products", "terms", "steps", "reference_changes", "successors"})
    for field, content in stated.items():
        for item in content if isinstance(content, list) else [content]:
            if values := [f"{pointer[1:]}={value}" for pointer, value in leaves(item)]:
                yield f"{field}: {'; '.join(values)}"
    for finding in notice.findings:
        if finding.severity != "info":
            yield f"{finding.severity} {finding.path}: {finding.message}"

"""What stands between a document and its confirmation: its own findings, and its twin's disagreements."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from engine.events.answers import is_answered
from engine.events.event import Event
from eurex_notices.desk.events.grouping import Sibling
from eurex_notices.desk.review.unread_items import items_under, unread_items, used_items
from eurex_notices.desk.store.tables import Content
from eurex_notices.desk.values.labels import label, pointer_label
from eurex_notices.desk.values.pointers import value_at, values_of
from eurex_notices.desk.values.shapes import written
from normalize.schema import SEVERITIES, Finding, Notice
from normalize.unread_runs import subject_of_run

# Books are adjusted by Eurex's own factor, so one that a check has computed is never offered in its place.
_PRINTED_FACTOR = re.compile(r"/steps/\d+/r_factor")
_ANSWERED = "Another document of the event answers this."


@dataclass(frozen=True)
class Concern:
    finding: Finding
    key: str
    """Changes with the finding and with its value, so that an acknowledgement holds only for what was seen."""
    acknowledged_by: str | None

    @property
    def is_open(self) -> bool:
        return self.finding.severity != "info" and self.acknowledged_by is None

    @property
    def is_unread_part(self) -> bool:
        """Such as a page that timed out: no correction of a field would remove it."""
        return (self.finding.origin, self.finding.severity, self.finding.path) == ("reading", "error", "")


def concerns_of(content: Content, siblings: Sequence[Sibling]) -> list[Concern]:
    """Errors first, then warnings, then remarks."""
    values = values_of(content.notice)
    concerns = {}
    used = used_items(content.notice, values)
    findings = _answered_by(siblings, content.notice)
    own = (_as_offered(finding, content.notice, used) for finding in findings)
    for finding in (*own, *_disagreements(siblings)):
        value = value_at(values, finding.path) if finding.path else None
        identity = json.dumps([finding.code, finding.severity, finding.path, finding.message, value])
        key = hashlib.sha256(identity.encode()).hexdigest()[:16]
        concerns[key] = Concern(finding, key, content.acknowledged.get(key))
    return sorted(concerns.values(), key=lambda concern: SEVERITIES.index(concern.finding.severity))


def _answered_by(siblings: Sequence[Sibling], notice: Notice) -> Sequence[Finding]:
    """The Notice keeps each warning, so one comes back, here or at the release, if the other document goes."""
    if not siblings or not any(finding.severity == "warning" for finding in notice.findings):
        return notice.findings
    event = Event.of([notice, *(sibling.notice for sibling in siblings)])
    return [
        finding.model_copy(update={"severity": "info", "message": f"{finding.message} {_ANSWERED}"})
        if finding.severity == "warning" and is_answered(finding, notice, event)
        else finding
        for finding in notice.findings
    ]


def _as_offered(finding: Finding, notice: Notice, used: dict[str, str]) -> Finding:
    """Worked out anew each time, so that a warning comes back when the correction that settled it is undone."""
    if use := used.get(finding.path):
        if left := [pointer for pointer in items_under(finding, notice) if pointer not in used]:
            message = f"{subject_of_run(unread_items(notice)[left[0]].raw, len(left) - 1)} is still in no field."
            return finding.model_copy(update={"path": left[0], "message": message})
        return finding.model_copy(update={"severity": "info", "message": f"Used as {pointer_label(use)}."})
    if finding.origin == "check" and _PRINTED_FACTOR.fullmatch(finding.path):
        return finding.model_copy(update={"alternatives": ()})
    return finding


def _disagreements(siblings: Iterable[Sibling]) -> Iterator[Finding]:
    for twin in (sibling for sibling in siblings if sibling.relation == "twin"):
        name = f"{label(twin.notice.language)} twin" if twin.notice.language else "twin"
        for difference in twin.differences:
            if difference.here and difference.there:
                yield Finding(
                    code="twins_disagree",
                    severity="warning",
                    path=difference.here.path,
                    message=f"The {name}, document {twin.document.id}, has {written(difference.there.value)}.",
                    alternatives=(difference.there.value,) if difference.there.transferable else (),
                )

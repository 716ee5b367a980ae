"""What to do about a finding, in the desk's terms."""

from collections.abc import Mapping
from typing import Any

from eurex_notices.desk.adjusting.wording import for_the_desk
from normalize.findings import entry_for
from normalize.schema import Finding


def remedy_at_desk(finding: Finding | Mapping[str, Any]) -> str:
    """Empty for a remark, for a message that says it already, and for a stored code that no longer arises."""
    fields = dict(finding)
    entry = entry_for(fields["code"])
    remedy = for_the_desk(entry.remedy) if entry.at_desk is None else entry.at_desk
    return "" if fields["severity"] == "info" or remedy in fields["message"] else remedy

"""One warning stands for a run of unread items. Stored notices hold its length only in the warning's words."""

import re


def subject_of_run(first: str, others: int) -> str:
    return f"“{first}”" + (f", like {others} more after it," if others else "")


def others_in_run(message: str) -> int:
    more = re.search(r"like ([0-9]+) more after it", message)
    return int(more[1]) if more else 0

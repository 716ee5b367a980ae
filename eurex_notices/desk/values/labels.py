"""What reviewers call the places and values of a Notice."""

from eurex_notices.desk.values.pointers import parts_of

_LABELS = {
    "r_factor": "R-factor",
    "ratio": "Ratio (held : received)",
    "call_put": "Call/put",
    "lepo": "LEPO",
    "spin_off": "Spin-off",
    "event_status": "Status",
    "sequence": "Notice number",
    "date_to_be_announced": "Date to be announced",
    "last_cum": "Last cum day",
    "ex": "Ex date",
    "record": "Record date",
    "payment": "Payment date",
    "last_trading": "Last trading day",
    "book_out": "Book-out",
    "read_only": "Read-only",
    "de": "German",
    "en": "English",
    "C": "Call",
    "P": "Put",
}
_GROUPS = {"terms", "published"}


def label(name: str) -> str:
    words = name.replace("_", " ").replace("isin", "ISIN")
    return _LABELS.get(name) or words[:1].upper() + words[1:]


def pointer_label(pointer: str) -> str:
    """`/steps/0/r_factor` is "Step 1 › R-factor"."""
    parts = parts_of(pointer)
    if parts[:1] == ["unread"]:
        return "Not read"
    labels: list[str] = []
    for part in parts[1:] if len(parts) > 1 and parts[0] in _GROUPS else parts:
        if part.isdecimal() and labels:
            labels[-1] = f"{labels[-1].removesuffix('s')} {int(part) + 1}"
        else:
            labels.append(label(part))
    return " › ".join(labels) or "Whole document"

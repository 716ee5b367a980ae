"""What can be said about whether a row has had an event, or should have."""

from engine.applying.row_findings import LEFT_ALONE, RowFinding

_DONE = "already_adjusted"
_RECONCILE = "Check them with `reconcile` and the book from before the event"


class Timing(RowFinding):
    RECORDED = (_DONE, "info", f"Rows already record this event, {LEFT_ALONE}")
    SHOWS_RESULT = (_DONE, "info", f"Rows already hold this event's figures, {LEFT_ALONE}")
    PAST_EVENT = (
        "past_event",
        "info",
        f"The book is dated after the event and should hold it in these rows, {LEFT_ALONE}",
    )
    LISTED_SINCE = ("listed_since", "info", f"Series are taken to be listed since the event, {LEFT_ALONE}")
    OPENED_SINCE = ("opened_since", "info", f"Positions were opened on or after the ex date, {LEFT_ALONE}")
    EXPIRED = ("expired", "info", f"Series expired before the event, {LEFT_ALONE}")
    CORRECTED = ("corrected", "info", "Rows had the event with other figures and are corrected")
    RECORDED_OTHERWISE = (
        "adjusted_differently",
        "warning",
        "Rows had this event with other figures or on another day, and are left as they are",
        "To redo them and book the difference, give --correct.",
    )
    CANNOT_CORRECT = (
        "not_corrected",
        "warning",
        f"Rows lack the earlier figures that a correction needs, {LEFT_ALONE}",
    )
    OTHER_FACTOR = (
        "adjusted_differently",
        "warning",
        f"Rows seem to have had another R-factor, {LEFT_ALONE}",
        f"{_RECONCILE}.",
    )
    STRAY_STRIKE = (
        "adjusted_differently",
        "warning",
        f"Rows have this event's size, but a strike that is no standard one times its R-factor, {LEFT_ALONE}",
        f"{_RECONCILE}.",
    )
    SEEMS_ADJUSTED = (
        _DONE,
        "warning",
        f"Rows seem to be adjusted for this event, {LEFT_ALONE}",
        "If they are not, give --reapply; --as-of with the book's date may settle it.",
    )
    AHEAD_OF_ITS_DATE = (
        _DONE,
        "warning",
        f"The book is dated before the event, but rows already hold its figures, {LEFT_ALONE}",
        "Check the book's date.",
    )
    NEW_CODE = (_DONE, "warning", f"Rows have the code that this event gives, {LEFT_ALONE}", f"{_RECONCILE}.")
    MAYBE_ADJUSTED = (
        _DONE,
        "warning",
        "Rows were adjusted, though they may have had this event before",
        "Give the book's date with --as-of, or check that they had not.",
    )
    PARTLY_ADJUSTED = (
        "partly_adjusted",
        "warning",
        "Other rows already had this event, and these were adjusted now",
        "Series listed since the ex date must not be adjusted: give the book's date with --as-of.",
    )
    MAYBE_LISTED_SINCE = (
        "partly_adjusted",
        "warning",
        f"Other rows already show this event, and these may be series listed since, {LEFT_ALONE}",
        "If they were held before the ex date, adjust them in a book of their own.",
    )
    LACKS_PAST_EVENT = (
        "not_adjusted",
        "warning",
        "The book is dated after the event, but rows lack it and are left as they are",
        "To adjust them now, give --catch-up.",
    )
    MAY_LACK_PAST_EVENT = (
        "not_adjusted",
        "warning",
        "The book is dated after the event, but rows do not show it and are left as they are",
    )
    CAUGHT_UP_LATE = (
        "caught_up_late",
        "warning",
        "Rows were adjusted for an event that is over a month older than the book",
    )
    CAUGHT_UP_BLINDLY = (
        _DONE,
        "warning",
        "Rows were adjusted for this past event, though the book does not show whether they had it already",
        "Add Eurex's result: its figures show whether they had.",
    )
    OUT_OF_ORDER = ("out_of_order", "warning", "Rows already had a later event, so their rounding may not be Eurex's")

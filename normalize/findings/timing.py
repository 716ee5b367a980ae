"""Findings on whether a book is from before or after an event, so that each row is adjusted once."""

from normalize.findings.entry import IN_MESSAGE, Entry

ENTRIES = (
    Entry(
        "already_adjusted",
        "Rows have had the event, or seem to. It is a warning where that is not certain.",
        "Give the book's date with --as-of. If the rows have not had the event, give --reapply.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "partly_adjusted",
        "Some rows have had the event and others not.",
        "Give the book's date with --as-of: series listed since the ex date must not be adjusted.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "adjusted_differently",
        "Rows have had the event with other figures or on another day, and are left as they are.",
        "Check them with `reconcile`. To redo them and book the difference, give --correct.",
        at_desk="Compare them with Eurex's result. A release is corrected on its event's page.",
    ),
    Entry("corrected", "Rows that had the event with other figures were redone."),
    Entry(
        "not_corrected",
        "Rows lack the old figures that a correction needs.",
        "Adjust the book from before the event again, or compare the two with `reconcile`.",
    ),
    Entry(
        "not_adjusted",
        "The book is dated after the event, but rows lack it. They are left as they are.",
        "If they were held before the ex date, give --catch-up, or adjust them in a book of their own.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "caught_up_late",
        "Rows were adjusted for an event that is over a month older than the book.",
        "Check that they were held before its ex date.",
    ),
    Entry(
        "catching_up",
        "At the desk: the standing book lacks earlier releases, whose numbers follow the code. They are applied first.",
        "Check that your position system has booked those releases.",
    ),
    Entry(
        "book_undated",
        "The book has no date, and may be from after the event.",
        "Give the book's date with --as-of, and --catch-up if it lacks the event.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "not_yet_effective",
        "An event that is still ahead was applied with the others.",
        "Leave it out until its ex date, or give the book's date with --as-of.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "out_of_order",
        "Rows have had a later event first, so their rounding may not be Eurex's.",
        "Adjust the book from before both events, with both in one run.",
    ),
    Entry(
        "closed_out",
        "Rows that an earlier event closes out were adjusted all the same.",
        "Check whether they should still be in the book.",
    ),
    Entry("past_event", "The book is dated after the event and should hold it, so its rows are left as they are."),
    Entry("not_applied", "The event is not applied to a book of this date, and its figures are not checked."),
    Entry("not_due", "The event is still ahead on the book's date, so its rows should be as before."),
    Entry("listed_since", "Series that were listed since the event are left as they are."),
    Entry("opened_since", "Positions that were opened on or after the ex date are left as they are."),
    Entry("expired", "Series that expired before the event are left as they are."),
)

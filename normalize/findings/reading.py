"""Findings on what a document's text was taken to say."""

from normalize.findings.entry import IN_MESSAGE, Entry

ENTRIES = (
    Entry(
        "ambiguous",
        "The text allows more than one value, or leaves the one that was taken in doubt.",
        "Read the passage, and keep the value or correct it.",
    ),
    Entry(
        "conflict",
        "The header and the text give different dates.",
        "Read both, and enter the day on which the contracts are adjusted.",
    ),
    Entry(
        "inferred",
        "The text suggests a value, but does not state it.",
        "Read the passage, and correct the value if it means something else.",
    ),
    Entry(
        "superseded",
        "The value seems to be one that the document replaces, but the new one was not found.",
        "Look for the new figure, here or in a later notice, and enter it.",
    ),
    Entry("repaired", "A misprinted or misread figure or code was put right, and something else confirms it."),
    Entry(
        "doubtful_isin",
        "An ISIN fails its check digit as it was read, and no repair is certain.",
        "Compare it with the page and with your own master data, and enter the right one.",
    ),
    Entry(
        "misprinted_isin",
        "The document itself prints an ISIN with a character missing, and it was completed.",
        "Check the completed ISIN in your master data, and that no other system took over the misprint.",
    ),
    Entry(
        "unplaced_isin",
        "The text names an ISIN that no field holds.",
        "See whose ISIN it is. Enter it if it is the share's or a basket component's.",
    ),
    Entry(
        "unreadable_date",
        "What stands in the place of a date is no date.",
        "Enter the date that is meant. Eurex's notice in the other language may have it.",
    ),
    Entry(
        "unread",
        "A figure, code, ISIN or date is in no field, and may matter.",
        "Read the sentence around it. If it is a term of the event, enter it in its field.",
    ),
    Entry(
        "unread_code",
        "Something in the list of products was not read as a product code.",
        "If it is a product, add it: its positions are not adjusted otherwise.",
    ),
    Entry(
        "unread_row",
        "A row of a table, or a part of one, could not be read.",
        "Add or complete the row as the page shows it.",
    ),
    Entry(
        "unread_sentence",
        "A sentence was not understood, and may change what is booked.",
        "Read it. If it cancels or moves the event, or exempts a product, enter that before you adjust.",
        at_desk="Read it in its place, and choose what it means for the event.",
    ),
    Entry(
        "treated_apart",
        "The text says that some products are adjusted differently, but not which by their codes.",
        "Read the passage. Enter the products that are exempt, or the step that applies to them.",
    ),
    Entry(
        "exempt",
        "The text seems to exempt a product, whose positions would then not be adjusted.",
        "Read the sentence. If the product is adjusted after all, remove it from the exempt products.",
    ),
    Entry("two_ratios", "Several actions each have a ratio, and the terms hold only one."),
    Entry(
        "other_exchange",
        "The notice seems to be another exchange's. On a book: rows of another exchange are left as they are.",
        "Use Eurex's own notice of the event, since products, dates and rounding may differ.",
        at_desk=IN_MESSAGE,
    ),
    Entry("not_a_corporate_action", "The document announces no company's corporate action, so it adjusts nothing."),
    Entry(
        "reread_differs",
        "A document was read again, and now differs from a reviewer's correction, which was kept.",
        "Compare both with the page, and keep the correction or take the new reading.",
    ),
    Entry(
        "stray_product",
        "A product code is not one that the desk knows for this share from the book or earlier notices.",
        "Compare the code with the page. Correct it if it is misread; a new product needs nothing.",
    ),
    Entry(
        "missed_product",
        "A product that the desk knows for this share is not among the document's.",
        "Look for it on the page. If it is there, add it: its positions are not adjusted otherwise.",
    ),
    Entry(
        "known_type",
        "A product's type was taken from the book or an earlier notice, or differs from the type there.",
        "See on the page whether it is an option or a future, and correct the type if need be.",
    ),
)

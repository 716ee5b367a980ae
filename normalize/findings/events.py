"""Findings on an event as a whole, and on how its documents fit together."""

from normalize.findings.entry import IN_MESSAGE, Entry

ENTRIES = (
    Entry(
        "cancelled",
        "The event is called off, so nothing is adjusted for it.",
        "Check that the document says so. If a book has had the event already, undo that with --correct.",
        at_desk="Check that the document says so. If the event was released already, withdraw the release.",
    ),
    Entry(
        "postponed",
        "The event is put off, and is not adjusted until it has a new date.",
        "If a new date is known, add its notice or give --date. Undo an adjustment made too early with --correct.",
        at_desk="Check that the document says so. The event waits until a document gives its new date.",
    ),
    Entry(
        "settlement_open",
        "A takeover's day of settlement is not yet known, so no contract is closed out.",
        "Run it again with the notice that names the day, or give --date.",
        at_desk="The close-out follows once Eurex's notice of the day is confirmed.",
    ),
    Entry(
        "twins_disagree",
        "The German and the English version of a notice differ in a value.",
        "Compare each with its page, and correct the one that is misread. If both are as printed, ask Eurex.",
    ),
    Entry(
        "documents_disagree",
        "Two documents of one event differ in a term, a date or the products.",
        "Compare both with their pages. Correct a misread value, or leave out a document that is outdated or of "
        "another event.",
        at_desk="Open both. Correct a misread value, dismiss an outdated document, or part two events.",
    ),
    Entry(
        "may_be_one_event",
        "Two documents are taken as two events of a company, but may be one.",
        "If they are one, leave out the outdated document, or the book is adjusted twice.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "part_missing",
        "A result comes in several parts, and not all were given.",
        "Fetch the other parts from Eurex, and give them too.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "other_documents",
        "Documents that announce no corporate action were left out.",
        "Run `parse` on them, to see whether one was misread.",
    ),
    Entry(
        "method_assumed",
        "No document names the method of adjustment, so the usual one for the action was taken.",
        "Add Eurex's full notice, which names it.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "no_products",
        "No document of the event lists its products, so it is left out.",
        "Add the event's notice, or name the products with --product CODE@EVENT.",
        at_desk="Add the products to the event's notice.",
    ),
    Entry(
        "products_assumed",
        "The notice lists no products, so the book's were taken as affected.",
        "Check that all of them are on this share, and name them with --product.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "exempt_product",
        "The notice exempts a product. It is a warning if the result adjusts it all the same.",
        "See in the result whether Eurex has adjusted it. If so, give --product.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "strikes_without_product",
        "A result's strikes belong to no product, so no option is adjusted.",
        "Add the event's notice, or name the option with --product.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "component_without_isin",
        "A component of the basket is known only by name.",
        "Add a document that states its ISIN.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "quantity_derived",
        "The quantity of a share in the basket was worked out from the ratio.",
        "Check it against Eurex's result.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "absorbed_share",
        "The basket still holds a share that the event absorbs.",
        "Check the basket's components against the notice.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "indicative",
        "A figure rests on a rule that Eurex's published figures have not confirmed.",
        "Treat it as an estimate until Eurex's result or the clearing statement confirms it.",
    ),
)

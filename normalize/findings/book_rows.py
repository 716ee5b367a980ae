"""Findings on the rows that an event adjusts, or should have."""

from normalize.findings.entry import IN_MESSAGE, Entry

ENTRIES = (
    Entry(
        "nothing_affected",
        "The book holds no live series of the event's products.",
        "Check that it is the right book, and that it names products by Eurex's codes.",
    ),
    Entry("not_held", "The book holds none of the products of one of several events."),
    Entry(
        "unlisted_product",
        "Rows seem to be on the event's share, but no document lists their product. They are left as they are.",
        "If the event concerns it, give --product CODE.",
    ),
    Entry(
        "idle_position",
        "A position is held in a product that is not adjusted for lack of open interest.",
        "Check the product code, and the book's open interest: a position means that there is some.",
    ),
    Entry(
        "other_underlying",
        "The book gives another underlying than the event's share.",
        "Check that the product code is Eurex's.",
    ),
    Entry("old_underlying", "No document gives the new share's ISIN, so the old one stays.", "Add the event's notice."),
    Entry(
        "other_currency",
        "The book's currency is not the event's.",
        "Check that the rows are Eurex's contracts, with prices in the contract's currency.",
    ),
    Entry(
        "on_basket",
        "Rows stand for a basket, whose R-factor is not that of one share in it.",
        "Add Eurex's result, or give the basket's factor with --r-factor.",
    ),
    Entry(
        "basket_replaced",
        "The event's basket lacks a share that the rows stood for.",
        "Give the basket as it was before with --component.",
        at_desk="Compare the basket with the notice, and add the component there if it is missing.",
    ),
    Entry(
        "total_return_future",
        "Eurex may leave a cash payout out of a total return future's R-factor.",
        "Add Eurex's result once it is out.",
    ),
    Entry(
        "differs_from_eurex",
        "The figures worked out here differ from those that Eurex printed, and are kept.",
        "Check the inputs and the book's old figures; to use Eurex's, give --take-printed.",
    ),
    Entry("as_printed", "Eurex's printed figures were taken in place of those worked out here."),
    Entry(
        "strikes_collide",
        "Two strikes of one product, expiry, side and version become the same after rounding.",
        "Check with Eurex's result how these series are kept apart.",
    ),
    Entry("collisions_unchecked", "The book has too many series to check them all for strikes that become the same."),
    Entry("symbol_unchanged", "A series' name still has the old strike.", "Rename it by hand."),
    Entry(
        "no_contract_size",
        "The book has no contract size, so the new one is left empty.",
        "Give --contract-size or --product-list.",
        at_desk="Give the contract size among the inputs, or add a column of sizes to the book.",
    ),
    Entry(
        "size_doubted",
        "One contract size was given for several products.",
        "Give each product's own with --product-list.",
        at_desk="Add a column of contract sizes to the book.",
    ),
    Entry(
        "no_version",
        "An option's version is unknown and stays empty, though Eurex raises it by one.",
        "Add a column of versions, or Eurex's result.",
    ),
    Entry("version_assumed", "Options of standard size without a version are taken as version 0."),
    Entry(
        "no_settlement_price",
        "Rows have no settlement price. For an option, its equalization payment is then not booked.",
        "Add a column settlement_price, or Eurex's list of payments.",
    ),
    Entry(
        "option_price",
        "An equalization payment rests on an option's price from before an earlier event.",
        "Use a book with the last cum day's prices, or add Eurex's list of payments.",
    ),
    Entry("payments_added", "A row's equalization payment is the sum for several events."),
    Entry("lepo_assumed", "Options with a strike of 0.01 are taken as low exercise price options (LEPOs)."),
    Entry(
        "maybe_lepo",
        "A strike of 0.01 is not marked as a LEPO, and is adjusted like any other.",
        "If it is one, say so in the column lepo.",
    ),
    Entry(
        "flex_assumed",
        "Strikes with more decimals than listed ones are taken as flexible, and rounded to four.",
        "If they are not, say so in a column flex or strike_decimals.",
    ),
    Entry(
        "whole_pence",
        "A British share's strikes are taken as pence or as pounds, which decides their rounding.",
        "If that is wrong, add a column strike_decimals.",
    ),
    Entry(
        "price_decimals",
        "Dividend futures' prices are rounded to that year's usual decimals, unless a column price_decimals says "
        "otherwise.",
    ),
    Entry(
        "not_checked",
        "The books lack the columns, or the decimals, that would show whether rows were adjusted rightly.",
        "Export contract sizes with four decimals and the underlying's ISIN, or name their columns with --column.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "nothing_paired",
        "No position of the earlier book is found in the later one.",
        "Check that both are the same portfolio, and name products and holders alike.",
    ),
)

"""What can be said about a row's cells and figures. Each finding is declared here once."""

from enum import Enum

from normalize.schema import Severity

_UNCONFIRMED = "are indicative: they rest on an unconfirmed rule"
_LEFT = "so they are left as they are"
_NAME_IT = "If the event concerns it, give --product CODE."


class RowFinding(Enum):
    """A code, a severity, what happened, and what to do about it."""

    def __init__(self, code: str, severity: Severity, message: str, remedy: str = "") -> None:
        self.code, self.severity, self.message, self.remedy = code, severity, message, remedy

    __hash__ = object.__hash__  # Enum's own is slow, and this runs for every series


class Remark(RowFinding):
    ON_BASKET = (
        "on_basket",
        "warning",
        "Rows stand for a basket, whose R-factor is not that of one share in it",
        "Add Eurex's result, or give the basket's factor with --r-factor.",
    )
    BASKET_REPLACED = (
        "basket_replaced",
        "warning",
        "The event's basket lacks a share that the rows stood for",
        "Give the basket as it was before with --component.",
    )
    CLOSED_OUT = (
        "closed_out",
        "warning",
        "Rows that an earlier event closes out were adjusted all the same",
        "Check whether they should still be in the book.",
    )
    OTHER_UNDERLYING = (
        "other_underlying",
        "warning",
        "The book gives another underlying than the event's share",
        "Check that the product code is Eurex's.",
    )
    OLD_UNDERLYING = (
        "old_underlying",
        "warning",
        "No document gives the new share's ISIN, so the old one stays",
        "Add the event's notice.",
    )
    DIFFERS = (
        "differs_from_eurex",
        "warning",
        "Our figures differ from those that Eurex printed, and ours are kept",
        "Check the inputs and the book's old figures; to use Eurex's, give --take-printed.",
    )
    AS_PRINTED = ("as_printed", "info", "Eurex's printed figures are taken in place of ours")
    ROUGH_FACTOR = (
        "rough_factor",
        "warning",
        "Eurex lists no figures for these rows, and R is only inferred",
        "Give Eurex's factor with --r-factor.",
    )
    PAYOUT_ON_TRF = (
        "total_return_future",
        "warning",
        "Eurex may leave the cash out of a total return future's R",
        "Add the result once it is out.",
    )
    COLLISION = (
        "strikes_collide",
        "warning",
        "Different strikes collide after rounding",
        "Check with Eurex's result how these series are kept apart.",
    )
    COLLISIONS_UNCHECKED = ("collisions_unchecked", "info", "There are too many series to compare all their strikes")
    UNREADABLE_EXPIRY = (
        "unreadable_expiry",
        "warning",
        "The expiry is not a date, so the series is taken as not yet expired",
        "Write it as 2025-06 or 2025-06-20.",
    )
    UNLISTED = ("unlisted_product", "warning", f"Rows are on the share, but in no listed product, {_LEFT}", _NAME_IT)
    SIBLING = (
        "unlisted_product",
        "warning",
        f"Rows hold a product that resembles an affected one, but that no document lists, {_LEFT}",
        _NAME_IT,
    )
    CODE_IN_TEXT = (
        "code_in_text",
        "warning",
        f"Rows have an affected code among other text, {_LEFT}",
        "Name the column of bare codes with --column product=HEADING.",
    )
    OTHER_EXCHANGE = ("other_exchange", "info", f"Rows are of another exchange, {_LEFT}")
    UNKNOWN_EXCHANGE = (
        "unknown_exchange",
        "warning",
        "The exchange is not known, and was taken for Eurex",
        "If it is another, take these rows out.",
    )
    BY_TICKER = (
        "share_ticker",
        "warning",
        "The product is known only by its share's ticker, which may be another company's Eurex code",
        "Name the column of Eurex's codes with --column product=HEADING.",
    )
    OTHER_CURRENCY = (
        "other_currency",
        "warning",
        "The book's currency is not the event's",
        "Check that the rows are Eurex's contracts, with prices in the contract's currency.",
    )
    SHARES = ("shares", "info", "Shares and other securities are left as they are")
    SYMBOL_UNCLEAR = (
        "symbol_unchanged",
        "warning",
        "A series' name still has the old strike, which could not be told from its other figures",
        "Rename it by hand.",
    )
    UNKNOWN_FIGURE = (
        "unknown_column",
        "warning",
        "A column that may need adjusting is left as it is",
        "Say what it holds with --column NAME=HEADING.",
    )
    LIST_DIFFERS = (
        "product_list_differs",
        "warning",
        "The book's contract size is used, not the product list's",
        "Correct the one that is out of date.",
    )
    IDLE_POSITION = (
        "idle_position",
        "warning",
        "A position is held in a product that is not adjusted for lack of open interest",
        "Check the product code.",
    )
    NO_SIZE = (
        "no_contract_size",
        "warning",
        "The book has no contract size to adjust",
        "Give --contract-size or --product-list.",
    )
    SIZE_DOUBTED = (
        "size_doubted",
        "warning",
        "The size given may not be this product's",
        "Give each product's own with --product-list.",
    )
    NO_VERSION = (
        "no_version",
        "warning",
        "The version is unknown and stays empty, though Eurex raises it by one",
        "Add a column of versions, or Eurex's result.",
    )
    VERSION_ASSUMED = ("version_assumed", "info", "Options of standard size without a version are taken as version 0")
    NO_FUTURES_PRICE = ("no_settlement_price", "info", "Futures have no settlement price to adjust")
    NO_OPTION_PRICE = (
        "no_settlement_price",
        "warning",
        "An equalization payment is due, but is not booked without the option's price",
        "Add a column settlement_price, or Eurex's list of payments.",
    )
    STALE_OPTION_PRICE = (
        "option_price",
        "warning",
        "A payment rests on a price from before an earlier event",
        "Use a book with the last cum day's prices, or add Eurex's list of payments.",
    )
    PAYMENTS_ADDED = ("payments_added", "info", "The book's equalization_payment is the sum for several events")
    LEPO_ASSUMED = ("lepo_assumed", "info", "Options with a strike of 0.01 are taken as LEPOs")
    MAYBE_LEPO = (
        "maybe_lepo",
        "warning",
        "A strike of 0.01 is not marked as a LEPO and is adjusted like any other",
        "If it is one, say so in the column lepo.",
    )
    PENCE = ("whole_pence", "info", "Strikes are rounded to whole pence; a strike_decimals column overrides that")
    LIKELY_PENCE = (
        "whole_pence",
        "warning",
        "The strikes seem to be pence, so they are rounded to whole ones",
        "If they are not, add a column strike_decimals.",
    )
    POUNDS = ("whole_pence", "info", "The strikes are pounds, so they are rounded to two decimals")
    LIKELY_POUNDS = (
        "whole_pence",
        "warning",
        "The strikes seem to be pounds, so they are rounded to two decimals",
        "If they are not, add a column strike_decimals.",
    )
    DIVIDEND_DECIMALS = (
        "price_decimals",
        "info",
        "Dividend futures' prices get the year's usual decimals; a price_decimals column overrides that",
    )
    EQUALIZATION = (
        "indicative",
        "warning",
        f"Equalization payments {_UNCONFIRMED}",
        "Once Eurex lists them, run again with the result and --correct.",
    )
    FLEX_DECIMALS = ("indicative", "warning", f"Flexible strikes, rounded to four decimals, {_UNCONFIRMED}")
    FLEX_ASSUMED = (
        "flex_assumed",
        "warning",
        "Strikes with more decimals than listed ones are taken as flexible, and rounded to four",
        "A column flex or strike_decimals settles that.",
    )
    EARLY_LEPO = ("indicative", "warning", f"LEPO sizes before 2022 {_UNCONFIRMED}", "Eurex's result settles them.")


class Remarks(dict[RowFinding, str]):
    """Those on one series, each with its detail."""

    def add(self, remark: RowFinding, detail: str = "") -> None:
        self.setdefault(remark, detail)

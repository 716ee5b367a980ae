"""What can be said about a row's cells and figures."""

from enum import Enum

from normalize.findings import CATALOGUE
from normalize.schema import Severity

_UNCONFIRMED = "are indicative: they rest on an unconfirmed rule"
LEFT_ALONE = "so they are left as they are"


class RowFinding(Enum):
    """A code, a severity, what happened, and what to do where this case needs more than the catalogue says."""

    def __init__(self, code: str, severity: Severity, message: str, remedy: str = "") -> None:
        self.code, self.severity, self.message = code, severity, message
        self.remedy = remedy or ("" if severity == "info" else CATALOGUE[code].remedy)

    __hash__ = object.__hash__  # Enum's own is slow, and this runs for every series


class Remark(RowFinding):
    ON_BASKET = ("on_basket", "warning", "Rows stand for a basket, whose R-factor is not that of one share in it")
    BASKET_REPLACED = ("basket_replaced", "warning", "The event's basket lacks a share that the rows stood for")
    CLOSED_OUT = ("closed_out", "warning", "Rows that an earlier event closes out were adjusted all the same")
    OTHER_UNDERLYING = ("other_underlying", "warning", "The book gives another underlying than the event's share")
    OLD_UNDERLYING = ("old_underlying", "warning", "No document gives the new share's ISIN, so the old one stays")
    DIFFERS = ("differs_from_eurex", "warning", "Our figures differ from those that Eurex printed, and ours are kept")
    AS_PRINTED = ("as_printed", "info", "Eurex's printed figures are taken in place of ours")
    ROUGH_FACTOR = (
        "rough_factor",
        "warning",
        "Eurex lists no figures for these rows, and the R-factor is only inferred from other rows",
    )
    PAYOUT_ON_TRF = (
        "total_return_future",
        "warning",
        "Eurex may leave the cash payout out of a total return future's R-factor",
    )
    COLLISION = ("strikes_collide", "warning", "Different strikes become the same after rounding")
    COLLISIONS_UNCHECKED = (
        "collisions_unchecked",
        "info",
        "There are too many series to check all for strikes that become the same",
    )
    UNREADABLE_EXPIRY = (
        "unreadable_expiry",
        "warning",
        "The expiry is not a date, so the series is taken as not yet expired",
    )
    UNLISTED = ("unlisted_product", "warning", f"Rows are on the share, but in no listed product, {LEFT_ALONE}")
    SIBLING = (
        "unlisted_product",
        "warning",
        f"Rows hold a product that resembles an affected one, but that no document lists, {LEFT_ALONE}",
    )
    CODE_IN_TEXT = ("code_in_text", "warning", f"Rows have an affected code among other text, {LEFT_ALONE}")
    OTHER_EXCHANGE = ("other_exchange", "info", f"Rows are of another exchange, {LEFT_ALONE}")
    UNKNOWN_EXCHANGE = ("unknown_exchange", "warning", "The exchange is not known, and was taken for Eurex")
    BY_TICKER = (
        "share_ticker",
        "warning",
        "The product is known only by its share's ticker, which may be another company's Eurex code",
    )
    OTHER_CURRENCY = ("other_currency", "warning", "The book's currency is not the event's")
    SHARES = ("shares", "info", "Shares and other securities are left as they are")
    SYMBOL_UNCLEAR = (
        "symbol_unchanged",
        "warning",
        "A series' name still has the old strike, which could not be told from its other figures",
    )
    UNKNOWN_FIGURE = ("unknown_column", "warning", "A column that may need adjusting is left as it is")
    LIST_DIFFERS = ("product_list_differs", "warning", "The book's contract size is used, not the product list's")
    IDLE_POSITION = (
        "idle_position",
        "warning",
        "A position is held in a product that is not adjusted for lack of open interest",
    )
    NO_SIZE = ("no_contract_size", "warning", "The book has no contract size to adjust")
    SIZE_DOUBTED = ("size_doubted", "warning", "The size given may not be this product's")
    NO_VERSION = ("no_version", "warning", "The version is unknown and stays empty, though Eurex raises it by one")
    VERSION_ASSUMED = ("version_assumed", "info", "Options of standard size without a version are taken as version 0")
    NO_FUTURES_PRICE = ("no_settlement_price", "info", "Futures have no settlement price to adjust")
    NO_OPTION_PRICE = (
        "no_settlement_price",
        "warning",
        "An equalization payment is due, but is not booked without the option's price",
    )
    STALE_OPTION_PRICE = (
        "option_price",
        "warning",
        "An equalization payment rests on an option price from before an earlier event",
    )
    PAYMENTS_ADDED = ("payments_added", "info", "The book's equalization_payment is the sum for several events")
    LEPO_ASSUMED = ("lepo_assumed", "info", "Options with a strike of 0.01 are taken as LEPOs")
    MAYBE_LEPO = ("maybe_lepo", "warning", "A strike of 0.01 is not marked as a LEPO and is adjusted like any other")
    PENCE = ("whole_pence", "info", "Strikes are rounded to whole pence; a strike_decimals column overrides that")
    LIKELY_PENCE = ("whole_pence", "warning", "The strikes seem to be pence, so they are rounded to whole ones")
    POUNDS = ("whole_pence", "info", "The strikes are pounds, so they are rounded to two decimals")
    LIKELY_POUNDS = ("whole_pence", "warning", "The strikes seem to be pounds, so they are rounded to two decimals")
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
    )
    EARLY_LEPO = (
        "indicative",
        "warning",
        f"LEPO sizes before 2022 {_UNCONFIRMED}",
        "Add Eurex's result, which prints them.",
    )


class Remarks(dict[RowFinding, str]):
    """Those on one series, each with its detail."""

    def add(self, remark: RowFinding, detail: str = "") -> None:
        self.setdefault(remark, detail)

"""What can be said about a book's rows. Each kind is reported once, with the rows that it concerns."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum

from normalize.schema import Finding, Severity

ROWS_NAMED = 5
_UNCONFIRMED = "are indicative: they rest on an unconfirmed rule"
_LEFT = "so they are left as they are"
_DONE = "already_adjusted"


class Remark(Enum):
    RECORDED = (_DONE, "info", f"Rows already record this event, {_LEFT}")
    SHOWS_RESULT = (_DONE, "info", f"Rows already hold this event's figures, {_LEFT}")
    RECORDED_OTHERWISE = (
        "adjusted_differently",
        "warning",
        f"Rows record this event with another factor, method or date, {_LEFT}; to redo it, start from the earlier book",
    )
    SEEMS_ADJUSTED = (_DONE, "warning", f"Rows seem to be adjusted for this event, {_LEFT} unless --reapply is given")
    NEW_CODE = (_DONE, "warning", f"Rows have the code that this event gives, {_LEFT}")
    MAYBE_ADJUSTED = (_DONE, "warning", "Rows were adjusted, though the book may have met this event before")
    PARTLY_ADJUSTED = (
        "partly_adjusted",
        "warning",
        "Other rows already had this event, and these were adjusted too; a series listed since must not be",
    )
    OUT_OF_ORDER = ("out_of_order", "warning", "Rows already had a later event, so their rounding may not be Eurex's")
    ON_BASKET = ("on_basket", "warning", "Rows stand for a basket, whose R-factor is not that of one share in it")
    BASKET_REPLACED = ("basket_replaced", "warning", "The event's basket lacks a share that the rows stood for")
    CLOSED_OUT = ("closed_out", "warning", "Rows that an earlier event closes out were adjusted all the same")
    OTHER_UNDERLYING = ("other_underlying", "warning", "The book gives another underlying than the event's share")
    OLD_UNDERLYING = ("old_underlying", "warning", "No document gives the new share's ISIN, so the old one stays")
    DIFFERS = ("differs_from_eurex", "warning", "Figures differ from those that Eurex printed")
    AS_PRINTED = ("as_printed", "info", "Eurex's printed figures settle the rounding")
    ROUGH_FACTOR = ("rough_factor", "warning", "Eurex lists no figures for these rows, and R is only inferred")
    PAYOUT_ON_TRF = ("total_return_future", "warning", "Eurex may leave the cash out of a total return future's R")
    COLLISION = ("strikes_collide", "warning", "Different strikes collide after rounding")
    COLLISIONS_UNCHECKED = ("collisions_unchecked", "info", "There are too many series to compare all their strikes")
    EXPIRED = ("expired", "warning", "Series that expire before the effective date were adjusted all the same")
    UNREADABLE_EXPIRY = ("unreadable_expiry", "warning", "The expiry is not a date and is left as it is")
    UNLISTED = ("unlisted_product", "warning", "The notice does not list this product on the share; see --product")
    SIBLING = (
        "unlisted_product",
        "warning",
        "No document lists this product, though it resembles one that is adjusted; see --product",
    )
    CODE_IN_TEXT = ("code_in_text", "warning", "An affected code stands among other text, so the row is left as it is")
    UNKNOWN_EXCHANGE = ("unknown_exchange", "warning", "The exchange is not known, and was taken for Eurex")
    BY_TICKER = (
        "share_ticker",
        "warning",
        "The product is known only by its share's ticker, which may be another company's Eurex code; see --column",
    )
    SHARES = ("shares", "info", "Shares and other securities are left as they are")
    SYMBOL_UNCLEAR = ("symbol_unchanged", "warning", "The strike in a series' name cannot be told apart, and is stale")
    UNKNOWN_FIGURE = ("unknown_column", "warning", "A column that may need adjusting is left as it is; see --column")
    LIST_DIFFERS = ("product_list_differs", "warning", "The book's contract size is used, not the product list's")
    IDLE_POSITION = ("idle_position", "warning", "A position is held in a product without open interest")
    NO_SIZE = ("no_contract_size", "warning", "There is no contract size to adjust; see --product-list")
    SIZE_DOUBTED = ("size_doubted", "warning", "The size given may not be this product's; see --product-list")
    NO_VERSION = ("no_version", "warning", "The version is unknown and stays empty, though Eurex raises it by one")
    VERSION_ASSUMED = ("version_assumed", "info", "Options of standard size without a version are taken as version 0")
    NO_FUTURES_PRICE = ("no_settlement_price", "info", "Futures have no settlement price to adjust")
    NO_OPTION_PRICE = ("no_settlement_price", "warning", "An equalization payment is due but needs a settlement_price")
    OLD_OPTION_PRICE = (
        "option_price",
        "info",
        "Any price of an option stays as it was, so it does not fit the adjusted size",
    )
    STALE_OPTION_PRICE = ("option_price", "warning", "A payment rests on a price from before an earlier event")
    PAYMENTS_ADDED = ("payments_added", "info", "The book's equalization_payment is the sum for several events")
    LEPO_ASSUMED = ("lepo_assumed", "info", "Options with a strike of 0.01 are taken as LEPOs")
    MAYBE_LEPO = ("maybe_lepo", "warning", "A strike of 0.01 is not marked as a LEPO and is adjusted like any other")
    PENCE = ("whole_pence", "info", "Strikes are rounded to whole pence; a strike_decimals column overrides that")
    LIKELY_PENCE = ("whole_pence", "warning", "The strikes seem to be pence, so they are rounded to whole ones")
    POUNDS = ("whole_pence", "info", "The strikes are pounds, so they are rounded to two decimals")
    LIKELY_POUNDS = ("whole_pence", "warning", "The strikes seem to be pounds, so they are rounded to two decimals")
    DIVIDEND_DECIMALS = ("price_decimals", "info", "Dividend futures get the year's usual decimals; see price_decimals")
    EQUALIZATION = ("indicative", "warning", f"Equalization payments {_UNCONFIRMED}")
    FLEX_DECIMALS = ("indicative", "warning", f"Flexible strikes, rounded to four decimals, {_UNCONFIRMED}")
    EARLY_LEPO = ("indicative", "warning", f"LEPO sizes before 2022 {_UNCONFIRMED}")

    def __init__(self, code: str, severity: Severity, message: str) -> None:
        self.code, self.severity, self.message = code, severity, message

    __hash__ = object.__hash__  # Enum's own is slow, and this runs for every series


class Remarks(dict[Remark, str]):
    """Those on one series, each with its detail."""

    def add(self, remark: Remark, detail: str = "") -> None:
        self.setdefault(remark, detail)


class Tally:
    """The remarks on a whole book."""

    def __init__(self) -> None:
        self._counts: dict[Remark, int] = {}
        self._places: dict[Remark, list[tuple[int, str]]] = {}

    def add(self, remarks: Iterable[tuple[Remark, str]], first_rows: Sequence[int], count: int) -> None:
        for remark, detail in remarks:
            self._counts[remark] = self._counts.get(remark, 0) + count
            places = self._places.setdefault(remark, [])
            if len(places) < ROWS_NAMED or first_rows[0] < places[-1][0]:
                places[:] = sorted([*places, *((row, detail) for row in first_rows)])[:ROWS_NAMED]

    def findings(self) -> Iterator[Finding]:
        for remark, places in self._places.items():
            count, details = self._counts[remark], {detail for _, detail in places}
            shared = details.pop() if len(details) == 1 and len(places) > 1 else ""
            rows = ", ".join(f"{row} ({detail})" if detail and not shared else str(row) for row, detail in places)
            more = f" and {count - len(places):,} more" if count > len(places) else ""
            message = f"{remark.message}: {'rows' if count > 1 else 'row'} {rows}{more}{shared and f' ({shared})'}."
            yield Finding(code=remark.code, severity=remark.severity, message=message)

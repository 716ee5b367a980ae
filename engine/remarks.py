"""What can be said about a book's rows. Each kind is reported once, with the rows that it concerns."""

from collections.abc import Iterator
from enum import Enum

from normalize.schema import Finding, Severity

ROWS_NAMED = 5
_UNCONFIRMED = "are indicative: they rest on an unconfirmed rule"


class Remark(Enum):
    ALREADY_ADJUSTED = ("already_adjusted", "warning", "The book looks already adjusted for this event")
    ALREADY_RENAMED = (
        "already_adjusted",
        "warning",
        "The book looks already adjusted, with the new code or underlying",
    )
    COLLISION = ("strikes_collide", "warning", "Different strikes collide after rounding")
    COLLISIONS_UNCHECKED = ("collisions_unchecked", "info", "There are too many series to compare all their strikes")
    EXPIRED = ("expired", "warning", "Series that expire before the effective date were adjusted all the same")
    UNREADABLE_EXPIRY = ("unreadable_expiry", "warning", "The expiry is not a date and is left as it is")
    UNLISTED = ("unlisted_product", "warning", "The notice does not list this product on the share; see --product")
    CODE_IN_TEXT = ("code_in_text", "warning", "An affected code stands among other text, so the row is left as it is")
    IDLE_POSITION = ("idle_position", "warning", "A position is held in a product without open interest")
    NO_SIZE = ("no_contract_size", "warning", "The book has no contract sizes to adjust; see --contract-size")
    NO_VERSION = ("no_version", "warning", "The version is unknown and stays empty, though Eurex raises it by one")
    VERSION_ASSUMED = ("version_assumed", "info", "Options of standard size without a version are taken as version 0")
    NO_FUTURES_PRICE = ("no_settlement_price", "info", "Futures have no settlement price to adjust")
    NO_OPTION_PRICE = ("no_settlement_price", "warning", "An equalization payment is due but needs a settlement_price")
    LEPO_ASSUMED = ("lepo_assumed", "info", "Options with a strike of 0.01 are taken as LEPOs")
    MAYBE_LEPO = ("maybe_lepo", "warning", "A strike of 0.01 is not marked as a LEPO and is adjusted like any other")
    PENCE = ("whole_pence", "info", "Strikes are rounded to whole pence; a strike_decimals column overrides that")
    LIKELY_PENCE = (
        "whole_pence",
        "warning",
        "The share seems to be quoted in pence, so strikes are rounded to whole ones",
    )
    DIVIDEND_DECIMALS = ("price_decimals", "info", "Dividend futures get the year's usual decimals; see price_decimals")
    EQUALIZATION = ("indicative", "warning", f"Equalization payments {_UNCONFIRMED}")
    FLEX_DECIMALS = ("indicative", "warning", f"Flexible strikes, rounded to four decimals, {_UNCONFIRMED}")
    EARLY_LEPO = ("indicative", "warning", f"LEPO sizes before 2022 {_UNCONFIRMED}")

    def __init__(self, code: str, severity: Severity, message: str) -> None:
        self.code, self.severity, self.message = code, severity, message

    __hash__ = object.__hash__  # Enum's own is slow, and this runs for every row


class Remarks:
    def __init__(self) -> None:
        self._counts: dict[Remark, int] = {}
        self._places: dict[Remark, list[str]] = {}

    def add(self, remark: Remark, row: int, detail: str = "", *figures: object) -> None:
        """`detail` is formatted with `figures`, and only for the rows that are named."""
        count = self._counts[remark] = self._counts.get(remark, 0) + 1
        if count <= ROWS_NAMED:
            place = f"{row} ({detail.format(*figures)})" if detail else str(row)
            self._places.setdefault(remark, []).append(place)

    def findings(self) -> Iterator[Finding]:
        for remark, places in self._places.items():
            count = self._counts[remark]
            more = f" and {count - len(places):,} more" if count > len(places) else ""
            message = f"{remark.message}: {'rows' if count > 1 else 'row'} {', '.join(places)}{more}."
            yield Finding(code=remark.code, severity=remark.severity, message=message)

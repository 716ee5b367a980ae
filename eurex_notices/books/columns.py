"""The headings that a book's columns go by, in English, German, Prisma files and Eurex's reference data."""

import re
import unicodedata
from collections.abc import Sequence

from eurex_notices.books.errors import BookError, column_letter

# Where a book has two headings for one column, the earlier one here wins.
HEADINGS = {
    "product": "product, product code, produkt, produktcode, produktkürzel, eurex code, product id, produkt id, "
    "product symbol, symbol, kürzel, code, ticker, kontrakt, contract",
    "type": "type, product type, produkttyp, produktart, typ, instrument type, instrumententyp, kontraktart, art",
    "expiry": "expiry, expiry date, expiration date, contract date, expiration, maturity, maturity date, expiry month, "
    "contract month, verfall, verfalltag, verfallstag, verfalldatum, verfallsdatum, verfallmonat, verfallsmonat, "
    "verfalltermin, verfallstermin, fälligkeit, kontraktmonat, laufzeit",
    "call_put": "call put, call put flag, put call, put call flag, c/p, p/c, option type, optionstyp, optionsart",
    "strike": "strike, strike price, exercise price, basispreis, ausübungspreis, strikepreis",
    "version": "version, version number, version no, versionsnummer, versionsnr, series version, serienversion",
    "contract_size": "contract size, kontraktgröße, lot size, trading unit, multiplier, multiplikator, handelseinheit",
    "settlement_price": "settlement price, previous day settlement price, daily settlement price, settlement, settle, "
    "settle price, abrechnungspreis, täglicher abrechnungspreis, abrechnungskurs, settlementpreis, settlementkurs",
    "position": "position, net ls balance, net position, nettoposition, quantity, qty, bestand, anzahl, menge, "
    "kontrakte, contracts, lots, stück",
    "account": "account, konto, depot, kontonummer",
    "open_interest": "open interest, oi, offene kontrakte, offene positionen",
    "lepo": "lepo, is lepo",
    "flex": "flex, flexible, is flex, flexibel",
    "strike_decimals": "strike decimals, nachkommastellen basispreis, basispreis nachkommastellen",
    "price_decimals": "price decimals, nachkommastellen preis, preis nachkommastellen",
    "underlying_isin": "underlying isin, basiswert isin, isin basiswert",
    "product_isin": "product isin, produkt isin",
    "product_name": "product name, produktname",
}
FIGURE_COLUMNS = ("strike", "contract_size", "settlement_price", "position", "open_interest")
# Leaving a second one of these as it is would put a stale figure beside the adjusted one.
_ADJUSTED_COLUMNS = ("strike", "version", "contract_size", "settlement_price")


def simplified(text: str) -> str:
    """Without case, accents, punctuation or a unit in brackets; ö, oe and o are the same."""
    text = re.sub(r"[(\[](eur|chf|gbp|gbx|usd|sek|€|[ymdjt./-]+)[)\]]\s*$", "", text[:80].casefold())
    text = re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text))
    return re.sub(r"([aou])e", r"\1", text)


_KNOWN = {
    simplified(heading): (column, rank)
    for column, headings in HEADINGS.items()
    for rank, heading in enumerate(headings.split(", "))
}


def header_score(cells: Sequence[str]) -> int:
    """How many known columns a row names; 0 unless the product is among them."""
    columns = {_KNOWN[name][0] for name in map(simplified, cells[:1000]) if name in _KNOWN}
    return len(columns) if "product" in columns else 0


def find_columns(headings: Sequence[str], row: int) -> dict[str, int]:
    found: dict[str, tuple[int, int]] = {}
    for index, heading in enumerate(headings):
        column, rank = _KNOWN.get(simplified(heading), ("", 0))
        if column in found and (column in _ADJUSTED_COLUMNS or found[column][0] == rank):
            both = " and ".join(f"column {column_letter(i)} ({headings[i]})" for i in (found[column][1], index))
            raise BookError(f"row {row}: {both} could both be the {column}; rename one of them")
        if column:
            found[column] = min(found.get(column, (rank, index)), (rank, index))
    return {column: index for column, (_, index) in found.items()}

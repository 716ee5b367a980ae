"""The headings under which systems, brokers and people keep a book's columns, in English and German."""

import re
from collections.abc import Mapping

from eurex_notices.books.words import simplified


def _pattern(text: str) -> re.Pattern[str]:
    """For a simplified heading, in which value has become valu."""
    return re.compile(re.sub("([aou])e", r"\1", text))


# Where a book has two headings for one column, the earlier one here wins.
HEADINGS = {
    "product": "product, product code, produkt, produktcode, produktkürzel, eurex code, product id, produkt id, "
    "prod id, trading class, product symbol, symbol, kürzel, code, ticker, kontrakt, contract",
    "type": "type, product type, produkttyp, produktart, typ, instrument type, instrumententyp, kontraktart, art, "
    "prod typ id",
    "expiry": "expiry, expiry date, expiration date, contract date, expiration, maturity, maturity date, expiry month, "
    "contract month, verfall, verfalltag, verfallstag, verfalldatum, verfallsdatum, verfallmonat, verfallsmonat, "
    "verfalltermin, verfallstermin, fälligkeit, kontraktmonat, laufzeit, exp dat",
    "call_put": "call put, call put flag, put call, put call flag, c/p, p/c, option type, optionstyp, optionsart, "
    "cntr clas cod",
    "strike": "strike, strike price, exercise price, basispreis, ausübungspreis, strikepreis, cntr exer prc",
    "version": "version, version number, version no, versionsnummer, versionsnr, series version, serienversion, "
    "cntr vers no",
    "contract_size": "contract size, kontraktgröße, lot size, trading unit, multiplier, multiplikator, handelseinheit, "
    "trd unt",
    "settlement_price": "settlement price, previous day settlement price, daily settlement price, "
    "settle price, abrechnungspreis, täglicher abrechnungspreis, abrechnungskurs, settlementpreis, settlementkurs",
    "position": "position, net ls balance, net position, nettoposition, nettobestand, kontrakte, contracts, "
    "anzahl kontrakte, number of contracts, lots, quantity, qty, bestand, anzahl, menge, stück",
    "account": "account, konto, depot, kontonummer",
    "open_interest": "open interest, oi, offene kontrakte, offene positionen",
    "lepo": "lepo, is lepo, lepo flg",
    "flex": "flex, flexible, is flex, flexibel",
    "strike_decimals": "strike decimals, nachkommastellen basispreis, basispreis nachkommastellen, exer prc dcml",
    "price_decimals": "price decimals, nachkommastellen preis, preis nachkommastellen",
    "underlying_isin": "underlying isin, basiswert isin, isin basiswert, undr isin",
    "product_isin": "product isin, produkt isin",
    "product_name": "product name, produktname",
    "expiry_year": "cntr exp yr dat",
    "expiry_month": "cntr exp mth dat",
    "expiry_day": "",
    "as_of": "",
    "opened": "",
    "exchange": "",
    "side": "",
    "long": "",
    "short": "",
    "currency": "",
    "symbol": "",
}
# These count only where the book has none of the above, and where the cells bear them out.
_LOOSE_HEADINGS = {
    "product": "underlying symbol, underlying ticker",
    "type": "asset class, security type, sec type, asset type, instrument class, wertpapierart, asset category, "
    "instrumentenart, anlageklasse, gattungsart",
    "expiry": "exp, exp date, expiry dt, fälligkeitsdatum, fälligkeitstag, endfälligkeit, delivery month, liefermonat, "
    "last trade date or contract month",
    "expiry_year": "expiry year, expiration year, exp year, maturity year, contract year, verfalljahr, verfallsjahr, "
    "kontraktjahr, year, jahr",
    "expiry_month": "expiration month, exp month, maturity month, month, monat",
    "expiry_day": "expiry day, expiration day, exp day, maturity day",
    "call_put": "right, cp flag, opt type",
    "strike": "strk, strike px, strk px, strike prc, ex price, exer price",
    "version": "ver, vers, vsn, ver no, vers no",
    "contract_size": "contr size, cntr size, ctr size, mult, contract multiplier",
    "settlement_price": "settlement, settle, settl price, settl px, settle px, sett price, settl prc, stl price, "
    "mark price, abr preis",
    "position": "net qty, net quantity, net pos, net balance, net, netto, saldo, position qty, position quantity, "
    "open qty, open position, stückzahl, kontraktanzahl, holding, pos",
    "account": "client account id, account id, account no, account number, acct, konto nr, depot nr, depotnummer, "
    "account code, portfolio",
    "long": "long, long qty, long quantity, long position, long balance, long pos, qty long, quantity long, "
    "position long, long bestand, bestand long, anzahl long, long contracts, long lots, longs, "
    "buy qty, buy quantity, kaufposition, bought, gekauft, kauf",
    "short": "short, short qty, short quantity, short position, short balance, short pos, qty short, quantity short, "
    "position short, short bestand, bestand short, anzahl short, short contracts, short lots, shorts, "
    "sell qty, sell quantity, verkaufsposition, sold, "
    "verkauft, verkauf",
    "currency": "contract currency, kontraktwährung, product currency, produktwährung, trading currency, "
    "handelswährung, trade currency, instrument currency, local currency, currency, ccy, währung, currency primary, "
    "whg, whrg, curr, cur, currency code",
    "underlying_isin": "underlying security id, isin underlying, und isin",
    "as_of": "as of, as of date, as at, stichtag, stichtagsdatum, stand, per, cob, cob date, eod date, business date, "
    "business day, bus date, report date, reporting date, rpt date, valuation date, position date, pos date, "
    "snapshot date, statement date, book date, holdings date, nav date, clearing date, geschäftstag, bestandsdatum, "
    "bestandstag, bestand per, bewertungstag, bewertungsdatum, bewertungsstichtag, berichtsdatum, berichtstag, "
    "positionsdatum, datenstand, reportdatum",
    "opened": "opened, opened on, opened at, open date, open date time, opening date, date opened, trade date, "
    "trade date time, trade dt, trd date, deal date, transaction date, execution date, entry date, purchase date, "
    "acquisition date, acquired, date acquired, handelstag, handelsdatum, eröffnet, eröffnet am, eröffnung, "
    "eröffnungsdatum, eröffnungstag, abschlusstag, abschlussdatum, schlusstag, kaufdatum, einstandsdatum, "
    "erwerbsdatum, anschaffungsdatum, transaktionsdatum, ausführungstag",
    "exchange": "exchange, listing exchange, exchange code, exchange id, exchange name, exch, mic, exchange mic, "
    "market mic, venue, trading venue, börse, börsenplatz, handelsplatz, terminbörse, börsencode",
    "side": "side, long short, long short flag, long short indicator, l/s, l/s flag, buy sell, buy sell flag, "
    "buy sell indicator, b/s, kauf verkauf, k/v, direction, dir, richtung, seite, position side, position direction, "
    "positionsrichtung, handelsrichtung, sign, vorzeichen, vz, soll haben, s/h, debit credit, d/c, dr/cr, "
    "short flag, is short",
}
_SYMBOL_HEADINGS = (
    "symbol, series, series symbol, series name, series id, local symbol, option symbol, ticker, contract, "
    "contract name, instrument, instrument name, description, name, serie, kontrakt, bezeichnung, beschreibung"
)
FIGURE_COLUMNS = ("strike", "contract_size", "settlement_price", "position", "open_interest", "long", "short")
# Leaving a second one of these as it is would put a stale figure beside the adjusted one.
ADJUSTED_COLUMNS = ("strike", "version", "contract_size", "settlement_price")
SHORT_FLAGS = ("short", "isshort", "shortflag", "leerverkauf")
DAY_COLUMNS = ("as_of", "opened")
LOOK_ALIKES = {
    "strike": _pattern("str.?k|basis|exer|ausub|^k$|^xp$"),
    "version": _pattern("^v(er|rs|sn|no|nr|$)|version"),
    "contract_size": _pattern("size|^sz|mult|lotsiz|grosse|^units?$|bezugsv|sharesper"),
    "settlement_price": _pattern("pri?ce?|px|preis|kurs|sett?l|stl|^mark$|clos|^last$|^sp$|abrech"),
}
UNRELATED_FIGURE = _pattern(
    "before|cost|trade|entry|avg|average|open|einstand|kauf|underl|undr|basiswert|spot|devisen|fx|pnl|pl$|profit|"
    "value|wert|amount|betrag|tick|decimals|position|delta|gamma|vega|theta|vol|margin|fee|"
    "payment|closeout|rate|percent|weight|premium|notional|nominal|exposure|balance|exercised|ausgeubt"
)
# The product column holds the share's ticker, which need not be the contract's code at Eurex.
TICKER = _pattern("^(underlying(symbol|ticker)|ticker)$")
HOLDER = _pattern(
    "^(?!.*(ccy|currency|whg|wahrung|value|wert|price|preis|kurs|date|datum|booking|buchung|order|refer|ref$))"
    ".*(account|acct|^acc(id|no|type)?$|konto|^kto|depot|portfolio|portefeuille|manda[nt]|client|kunde|customer|fund|"
    "fonds|book|buch$|desk|trader|handler|member|teilnehmer|entity|gesellschaft|owner|inhaber|holder|halter|investor|"
    "anleger|strateg|broker|clearer|custodian|lagerstelle|verwahr|costcent|profitcent|kostenstelle|branch|filiale|"
    "niederlassung|abteilung|counterpart|kontrahent|sondervermogen|dealer|auftraggeber)"
)
# These differ between the lots of one position.
OF_ONE_LOT = _pattern(
    "(trade|deal|order|auftrags?|ticket|transa[ck]tions?|exec(ution)?|geschafts|lot|line|row|zeilen?|lfd|^pos(itions?)?)"
    "(id|nr|no|num|number|nummer|ref|reference|referenz)?$|time|zeit"
)
SIDE = _pattern(
    "longshort|shortlong|buysell|kaufverkauf|(?<!in)(?<!out)(?<!up)(?<!down)side$|direction|"
    "(?<!ein)(?<!aus)richtung|vorzeichen|^(ls|bs|kv)(ind|flag|flg|kz|code|kenn)"
)
MARKET = _pattern("^(market|markt|marketid|marketcode|marktplatz|platz)$")
REMARK = _pattern("comment|note|remark|memo|kommentar|notiz|bemerkung|anmerkung|hinweis")
# A column of dates under one of these is the book's day if it holds one, and else the day of each trade.
VAGUE_DAY = _pattern(
    "^(date|datum|day|tag|dt|datetime|timestamp|zeitstempel|bookingdate|buchungs(tag|datum)|geschaftsdatum|"
    "tradingday|tradingdate)$"
)
EXPIRY = _pattern("^exp(?!o)|expir|matur|verfall|fallig|laufzeit")
HARMLESS_DAY = _pattern(
    "sett?l|valuta|value|pay|zahl|deliver|liefer|lasttrad|letzterhandel|^ltd$|notice|dividend|^ex(date|tag)|record"
)


def _ranked(headings: Mapping[str, str], first: int) -> dict[str, tuple[str, int]]:
    listed = ((column, filter(None, names.split(", "))) for column, names in headings.items())
    return {simplified(name): (column, rank) for column, names in listed for rank, name in enumerate(names, first)}


LOOSE = 100
KNOWN = _ranked(_LOOSE_HEADINGS, LOOSE) | _ranked(HEADINGS, 0)
SYMBOLS = set(map(simplified, _SYMBOL_HEADINGS.split(", ")))

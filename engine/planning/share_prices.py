"""Which of the user's prices belongs to which share, and what currency it is in."""

from decimal import Decimal

from engine.planning.inputs import RECEIVED, SHARE, UNNAMED, MarketData, Notes, RequiredInput
from normalize.formulas import PriceTerm, amounts_of, major_currency, printed_rate
from normalize.money import in_pence
from normalize.schema import Money, Notice, Terms

_HOME_CURRENCIES = {
    **dict.fromkeys(("AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "LU", "NL", "PT"), "EUR"),
    **dict.fromkeys(("GB", "GG", "IM", "JE"), "GBP"),
    **{"CH": "CHF", "DK": "DKK", "NO": "NOK", "PL": "PLN", "SE": "SEK", "US": "USD"},
}


def home_currency(isin: str | None) -> str | None:
    """The currency that shares of an ISIN's country are usually, not always, quoted in."""
    return _HOME_CURRENCIES.get((isin or "")[:2])


def quoted_in(currency: str) -> str:
    return "GBX" if currency == "GBP" else currency


def changes_company(notice: Notice) -> bool:
    return bool({"merger", "takeover"} & set(notice.actions))


def new_share_isin(notice: Notice) -> str | None:
    """The share that replaces the company's own, if the notice names one."""
    not_shares = {step.basket.isin for step in notice.steps if step.basket} | {notice.isin, None}
    changed = (
        change.underlying_isin_new
        for change in notice.reference_changes
        if change.underlying_isin_new != change.underlying_isin_old
    )
    # Dividend futures refer to dummy ISINs, which start with X.
    return next(
        (isin for isin in (notice.new_isin, *changed) if isin not in not_shares and isin and isin[0] != "X"), None
    )


class Quotes:
    def __init__(self, notice: Notice, market: MarketData, notes: Notes) -> None:
        self._notice, self._market, self._notes = notice, market, notes
        self._prices = {
            key: price if isinstance(price, Money) else Money(amount=price) for key, price in market.prices.items()
        }
        self._owners: dict[str, str] = {}

    def take(self, owner: str, *keys: str | None) -> Money | None:
        """The first of these prices that was given and does not already stand for something else."""
        for key in keys:
            if key is not None and key in self._prices and self._owners.setdefault(key, owner) == owner:
                return self._prices[key]
        return None

    def unused(self) -> list[str]:
        return [key or "the share" for key in self._prices if key not in self._owners]

    def given(self, owner: str) -> Money | None:
        """What was typed and taken as this price."""
        return next((self._prices[key] for key, taker in self._owners.items() if taker == owner), None)

    def _stranger(self) -> str | None:
        """The one ISIN given that the notice does not know as the company's."""
        others = self._prices.keys() - {UNNAMED, SHARE, RECEIVED, self._notice.isin}
        return others.pop() if len(others) == 1 else None

    def share_price(self) -> Money | None:
        notice = self._notice
        same_company = not changes_company(notice) and "spin_off" not in notice.actions
        renamed = new_share_isin(notice) if same_company else None
        given = self.take(SHARE, notice.isin, SHARE, UNNAMED, renamed, None if notice.isin else self._stranger())
        return self._instead_of_printed(given, "closing_price")

    def _received_price(self, only_price: bool) -> Money | None:
        known = new_share_isin(self._notice) if changes_company(self._notice) else None
        given = self.take(RECEIVED, RECEIVED, known or self._stranger())
        if given is None and only_price and self._notice.terms.received_share_price is None:
            given = self.take(RECEIVED, UNNAMED)
            if given:
                message = f"The price {given.amount:f} is taken as that of the share offered, which the formula needs."
                self._notes.warn("price_assumed", f"{message} To confirm that, write --price received=X.")
        return self._instead_of_printed(given, "received_share_price")

    def _instead_of_printed(self, given: Money | None, term: PriceTerm) -> Money | None:
        printed: Money | None = getattr(self._notice.terms, term)
        if given is None or printed is None:
            return given or printed
        given = Money(amount=given.amount, currency=given.currency or printed.currency)
        ours, theirs = (
            in_pence(given),
            in_pence(Money(amount=printed.amount, currency=printed.currency or given.currency)),
        )
        if ours.amount != theirs.amount and ours.currency == theirs.currency:
            message = f"The price given, {given.amount:f}, is used instead of the printed {printed.amount:f}."
            self._notes.warn("price_overridden", message, f"/terms/{term}")
        return given

    def request(self, term: PriceTerm) -> RequiredInput:
        notice = self._notice
        if term == "closing_price":
            key, whose = notice.isin or SHARE, notice.company or "the share"
        else:
            key = (new_share_isin(notice) if changes_company(notice) else None) or RECEIVED
            whose = "the share offered" if changes_company(notice) else "the share distributed"
        unit = ", in pence" if self.likely_currency() == "GBX" else ""
        label = f"closing price of {whose} on the last cum day{unit}"
        return RequiredInput(f"price:{key}", label, "--price X" if key == SHARE else f"--price {key}=X")

    def priced_terms(self, needed: list[PriceTerm]) -> Terms:
        """The notice's terms with the prices that R needs, where they are known, each with a currency."""
        received = self._received_price(len(needed) == 1) if "received_share_price" in needed else None
        share = self.share_price() if "closing_price" in needed else None
        stated = next((price.currency for price in (share, received) if price and price.currency), None)
        currency = (share and share.currency) or self._assumed_currency(stated if share is None else None)
        prices = {"closing_price": share, "received_share_price": received}
        return self._notice.terms.model_copy(
            update={
                term: price and Money(amount=price.amount, currency=price.currency or currency)
                for term, price in prices.items()
            }
        )

    def _amount_currency(self) -> str | None:
        stated = next((money.currency for money in amounts_of(self._notice.terms) if money.currency), None)
        return major_currency(stated) if stated else None

    def likely_currency(self) -> str | None:
        """The currency of a price that is given without one."""
        terms, paid_in, home = self._notice.terms, self._amount_currency(), home_currency(self._notice.isin)
        if terms.closing_price and terms.closing_price.currency:
            return terms.closing_price.currency
        if paid_in is None or paid_in == home:
            return paid_in and quoted_in(paid_in)
        rated = {currency for pair in self._market.fx for currency in (pair[:3], pair[3:])}
        if paid_in in rated:
            others = sorted(rated - {paid_in}, key=lambda currency: (currency != home, currency == "EUR", currency))
            return quoted_in(others[0])
        # European companies declare in dollars, but their shares are not quoted in them.
        may_be_european = home is not None or terms.closing_price is None
        if (paid_in == "USD" and may_be_european) or terms.exchange_rate:
            return quoted_in(home or "EUR")
        return quoted_in(paid_in)

    def _assumed_currency(self, stated: str | None) -> str | None:
        if stated:
            return stated
        currency, home = self.likely_currency(), home_currency(self._notice.isin)
        printed = self._notice.terms.closing_price
        if currency is None or (printed and printed.currency):
            return currency
        message = f"Prices without a currency are taken to be in {currency}; to say otherwise, write one as 25.71EUR."
        if major_currency(currency) != (home or self._amount_currency()) or (currency == "USD" and home is None):
            self._notes.warn("currency_assumed", message)
        elif currency == "GBX":
            self._notes.remark("currency_assumed", "Prices without a currency are taken to be in pence.")
        return currency

    def rates(self, terms: Terms) -> dict[str, Decimal]:
        printed = {} if self._market.fx else printed_rate(terms)
        for pair, rate in printed.items():
            message = f"The printed rate is taken as {pair}={rate:f}. If it runs the other way, give it with --fx."
            self._notes.warn("rate_assumed", message, "/terms/exchange_rate")
        return printed or dict(self._market.fx)

    def request_rate(self, pair: str | None = None) -> RequiredInput | None:
        """The rate between these currencies, or the one that the notice's amounts will need."""
        paid_in, quoted = self._amount_currency(), major_currency(self.likely_currency() or "")
        if pair is None and paid_in and paid_in != quoted and not (self._market.fx or self._notice.terms.exchange_rate):
            pair = paid_in + quoted if paid_in == "EUR" else quoted + paid_in
        if pair is None:
            return None
        label = f"{pair[3:]} for one {pair[:3]} on the last cum day; a price may name its currency, as 25.71EUR"
        return RequiredInput(f"fx:{pair}", label, f"--fx {pair}=X")

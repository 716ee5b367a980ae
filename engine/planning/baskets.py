"""What a basket holds after an event: newly formed, with a component merged, or with one removed."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from engine import rules
from engine.planning.inputs import BASKET, R_FACTOR_INSTEAD, AdjustmentRefusedError, MarketData, Notes, RequiredInput
from engine.planning.r_factors import checked, stated_factor
from engine.planning.share_prices import Quotes, changes_company, new_share_isin, quoted_in
from normalize.formulas import ARITHMETIC, MissingRateError, Term, converted, is_sane, round_half_up
from normalize.schema import Component, Money, Notice, Step

_COMPOSITION = RequiredInput(
    "components", "the quantity of each component of the basket, which the notice does not state", "--component ISIN=X"
)
_FOREIGN = RequiredInput(
    "fx:EURGBP",
    "or another pair, only if the leaving share is quoted in another currency; write its price as 226GBX",
    "--fx EURGBP=X",
    optional=True,
)


@dataclass(frozen=True)
class Holding:
    """Shares of one company for each unit of a contract's size."""

    isin: str | None
    quantity: Decimal
    name: str | None = None

    @property
    def label(self) -> str:
        return self.isin or self.name or "a share without ISIN"


def describe(holdings: Sequence[Holding]) -> str:
    return " + ".join(f"{holding.quantity:f} × {holding.label}" for holding in holdings)


class Baskets:
    """Follows a basket through the steps of a notice."""

    def __init__(self, notice: Notice, market: MarketData, quotes: Quotes, notes: Notes) -> None:
        self._notice, self._market, self._quotes, self._notes = notice, market, quotes, notes
        self.holdings: list[Holding] = []
        self.isin: str | None = None
        self.r_factor: Decimal | None = None

    def form(self, step: Step) -> None:
        self.isin = (step.basket and step.basket.isin) or self.isin
        self.holdings = self._merged(self._stated(step) or self.holdings)
        if self.holdings:
            self._notes.explanation.append(f"Basket: {describe(self.holdings)}. Strikes, sizes and versions stay.")
        else:
            self._notes.need(_COMPOSITION)

    def _stated(self, step: Step) -> list[Holding]:
        notice, given = self._notice, self._market.components
        components = list(step.basket.components if step.basket else ())
        if given and not (components and all(c.quantity is not None or c.isin in given for c in components)):
            components = [Component(isin=isin) for isin in given]
        elif not components and not self.holdings and "spin_off" in notice.actions and notice.terms.ratio:
            components = [Component(isin=notice.isin, name=notice.company), Component(name="the share spun off")]
        holdings = []
        for index, component in enumerate(components):
            quantity = given.get(component.isin or "", component.quantity)
            if quantity is None:
                quantity = self._spin_off_quantity(components, index)
            if quantity is None:
                return []
            if not is_sane(quantity) or quantity <= 0:
                raise AdjustmentRefusedError(f"a basket component's quantity is {quantity:.12}; it must be above 0.")
            holdings.append(Holding(component.isin, quantity, component.name))
        if unnamed := [holding.label for holding in holdings if holding.isin is None]:
            message = f"The notice gives no ISIN for {', '.join(unnamed)}, so the deliverable names it only by name."
            self._notes.warn("component_without_isin", f"{message} Add a document that states it.", "/steps")
        return holdings

    def _spin_off_quantity(self, components: Sequence[Component], index: int) -> Decimal | None:
        """A plain spin-off leaves one share of the parent and the ratio's worth of the new company."""
        isins = [component.isin for component in components]
        if len(components) != 2 or "spin_off" not in self._notice.actions:
            return None
        if index == (isins.index(self._notice.isin) if self._notice.isin in isins else 0):
            return Decimal(1)
        quantity = self._times_ratio(Decimal(1))
        if quantity is not None:
            message = f"The notice states no quantity for the share spun off; {quantity:f} follows from the ratio."
            self._notes.warn("quantity_derived", f"{message} Check it against Eurex's result.", "/steps")
        return quantity

    def _times_ratio(self, quantity: Decimal) -> Decimal | None:
        ratio = self._notice.terms.ratio
        if ratio is None or not all(is_sane(side) and side > 0 for side in (ratio.held, ratio.received)):
            return None
        exact = round_half_up(Fraction(quantity) * Fraction(ratio.received) / Fraction(ratio.held), 6)
        return round_half_up(exact, rules.significant_decimals(exact))

    def _merged(self, holdings: list[Holding]) -> list[Holding]:
        """A composition that still holds the absorbed company is the one from before the merger."""
        notice, new_isin = self._notice, new_share_isin(self._notice)
        absorbed = next((holding for holding in holdings if holding.isin and holding.isin == notice.isin), None)
        if absorbed is None or not changes_company(notice) or "spin_off" in notice.actions:
            return holdings
        quantity = self._times_ratio(absorbed.quantity)
        if quantity is None or notice.terms.cash_per_share or not (new_isin or self._market.components):
            message = f"The basket still holds {absorbed.label}, which is absorbed. Check its components in the notice."
            self._notes.warn("absorbed_share", message, "/steps")
            return holdings
        self._notes.explanation.append(f"{describe([absorbed])} becomes {quantity:f} by the ratio.")
        quantity += sum(holding.quantity for holding in holdings if new_isin and holding.isin == new_isin)
        merged = Holding(new_isin, quantity, notice.new_name or "the share received")
        return [merged if held is absorbed else held for held in holdings if not (new_isin and held.isin == new_isin)]

    def remove(self, step: Step) -> None:
        """A component leaves, and its worth goes to the others."""
        self.isin = self.isin or (step.basket.isin if step.basket else None)
        self.holdings = self.holdings or self._stated(step)
        leaving = next((held for held in self.holdings if held.isin and held.isin == step.removed_isin), None)
        r_factor = stated_factor(step, self._market, self._notes)
        if not self.holdings:
            self._notes.need(_COMPOSITION)
        elif leaving is None:
            self._check_already_removed(step, r_factor)
        elif len(self.holdings) == 1:
            raise AdjustmentRefusedError(f"{leaving.label} is the basket's only component and cannot be removed.")
        elif r_factor := r_factor or self._from_prices(leaving):
            if r_factor > 1:
                raise AdjustmentRefusedError(f"removing a component gives an R-factor below 1, not {r_factor:f}.")
            self.holdings = [
                Holding(held.isin, rules.adjusted_quantity(held.quantity, r_factor), held.name)
                for held in self.holdings
                if held is not leaving
            ]
            self._notes.explanation.append(
                f"{leaving.label} leaves, and the other quantities are divided by R: {describe(self.holdings)}."
            )
        self.r_factor = r_factor

    def _check_already_removed(self, step: Step, r_factor: Decimal | None) -> None:
        """A result prints the quantities after the removal. Anything else leaves open what R applies to."""
        if r_factor is None or not all(_is_divided(held.quantity, r_factor) for held in self.holdings):
            what = step.removed_isin or "the component that leaves (removed_isin)"
            raise AdjustmentRefusedError(
                f"an R-factor step goes with a basket, but {what} cannot be found in it ({describe(self.holdings)})."
            )
        self._notes.explanation.append(f"The quantities are already divided by R: {describe(self.holdings)}.")

    def _from_prices(self, leaving: Holding) -> Decimal | None:
        others = [held for held in self.holdings if held is not leaving]
        prices = {held: self._quotes.take(held.label, held.isin) for held in self.holdings}
        printed = self._notice.terms.closing_price if self._notice.kind == "result" else None
        basket, price = self._quotes.take(BASKET, self.isin, BASKET) or printed, prices[leaving]
        lacking = [held for held in ([leaving] if basket else self.holdings) if prices[held] is None]
        if lacking or price is None:
            self._notes.need(*(self._request(held, held is leaving) for held in lacking))
            self._notes.need(*([] if self._market.fx else [_FOREIGN]), R_FACTOR_INSTEAD)
            return None
        staying = [(Decimal(1), basket)] if basket else [(held.quantity, prices[held]) for held in others]
        currency = next((money.currency for _, money in staying if money and money.currency), "EUR")
        try:
            worths = [self._worth(quantity, money, currency) for quantity, money in staying if money]
            rest = sum(worths[1:], worths[0])
            value = self._leaving_worth(leaving, price, currency, rest)
        except MissingRateError as error:
            self._notes.need(*filter(None, [self._quotes.request_rate(error.pair)]), R_FACTOR_INSTEAD)
            return None
        factor = (rest - value) / rest if basket else rest / (rest + value)
        r_factor = checked(round_half_up(factor.value, 8), f"check the prices and their units: {factor.text} gives")
        if r_factor < ARITHMETIC.divide(1, 2 * len(self.holdings)):
            message = f"{leaving.label} makes up most of the basket's worth. Check its price's currency and unit."
            self._notes.warn("large_component", message)
        self._notes.explanation.append(f"R = {factor.text} = {r_factor:f}")
        return r_factor

    def _request(self, holding: Holding, leaves: bool) -> RequiredInput:
        if holding.isin is None:
            return RequiredInput(f"price:{BASKET}", "closing price of the whole basket", f"--price {BASKET}=X")
        label = f"closing price of {holding.name or 'a component'}{', which leaves the basket' if leaves else ''}"
        return RequiredInput(f"price:{holding.isin}", label, f"--price {holding.isin}=X")

    def _worth(self, quantity: Decimal, price: Money, currency: str) -> Term:
        each = converted(price.amount, price.currency, currency, self._market.fx)
        return each if quantity == 1 else Term.of(quantity) * each

    def _leaving_worth(self, leaving: Holding, price: Money, currency: str, rest: Term) -> Term:
        """A rate given beside a price without currency can only be meant for the share that leaves."""
        foreign = {part for pair in self._market.fx for part in (pair[:3], pair[3:])} - {currency}
        if price.currency or not foreign:
            return self._worth(leaving.quantity, price, currency)
        if len(foreign) > 1:
            raise AdjustmentRefusedError(f"write the price of {leaving.label} with its currency, as 226GBX.")
        worths = {
            unit: self._worth(leaving.quantity, Money(amount=price.amount, currency=unit), currency)
            for unit in (*foreign, *map(quoted_in, foreign))
        }
        # Pounds or pence: whichever makes the component's worth more like the others'.
        usual = rest.value / len(self.holdings)
        unit = min(worths, key=lambda unit: max(worths[unit].value / usual, usual / worths[unit].value))
        message = f"The price of {leaving.label} is taken as {unit} {price.amount:f}"
        self._notes.warn("currency_assumed", f"{message}; to say otherwise, write it with its currency, as 226GBX.")
        return worths[unit]


def _is_divided(quantity: Decimal, r_factor: Decimal) -> bool:
    plain = rules.adjusted_price(quantity, r_factor, 3)
    return rules.significant_decimals(quantity) > 3 and rules.adjusted_quantity(plain, r_factor) == quantity

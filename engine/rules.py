"""How an R-factor changes a contract, with Eurex's rounding. The audit and the adjustment share these."""

from datetime import date
from decimal import ROUND_DOWN, Decimal

from normalize.formulas import ARITHMETIC

WHOLE_SHARES_FROM = date(2025, 11, 14)
LEPO_RULE_CHECKED_FROM = date(2022, 1, 1)
FOUR_DECIMAL_DIVIDENDS_FROM = date(2025, 1, 1)
LEPO_STRIKE = Decimal("0.01")
STANDARD_SIZES = tuple(map(Decimal, (1, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2500, 5000, 10000)))
MAX_DECIMALS = 8
PAYMENT_DECIMALS = 2

_UNITS = tuple(Decimal((0, (1,), -decimals)) for decimals in range(MAX_DECIMALS + 1))
_ZEROS = tuple(unit - unit for unit in _UNITS)
_quantize, _multiply, _divide = ARITHMETIC.quantize, ARITHMETIC.multiply, ARITHMETIC.divide
_subtract = ARITHMETIC.subtract


def adjusted_price(price: Decimal, r_factor: Decimal, decimals: int) -> Decimal:
    """A strike or a futures settlement price. Never -0."""
    return _quantize(_multiply(price, r_factor), _UNITS[decimals]) or _ZEROS[decimals]


def adjusted_size(size: Decimal, r_factor: Decimal, whole_shares: bool = False) -> Decimal:
    quotient = _divide(size, r_factor)
    # Whole shares come straight from the quotient: 118.4999995 is 118, though it is 118.5000 to four decimals.
    return _quantize(_quantize(quotient, _UNITS[0]) if whole_shares else quotient, _UNITS[4])


def adjusted_lepo_size(
    size: Decimal, r_factor: Decimal, close: Decimal, strike: Decimal, whole_shares: bool = False
) -> Decimal | None:
    """A LEPO keeps its strike, so its size makes up for that. None where it is not in the money.

    `close` is less any regular dividend of the same day.
    """
    before, after = _subtract(close, strike), _subtract(adjusted_price(close, r_factor, 8), strike)
    if before <= 0 or after <= 0:
        return None
    return adjusted_size(_multiply(size, before), after, whole_shares)


def rounding_gain(old_size: Decimal, new_size: Decimal, r_factor: Decimal) -> Decimal:
    """The old shares' worth that a contract gains by rounding its size."""
    return _subtract(_multiply(new_size, r_factor), old_size)


def unrounded_payment(settlement_price: Decimal, gain: Decimal) -> Decimal:
    """The equalization payment per contract; negative when the holder receives."""
    return _multiply(settlement_price, gain)


def in_cents(amount: Decimal, contracts: Decimal = Decimal(1)) -> Decimal:
    """Cash is rounded once, for the whole position."""
    return adjusted_price(amount, contracts, PAYMENT_DECIMALS)


def adjusted_quantity(quantity: Decimal, r_factor: Decimal) -> Decimal:
    """A basket component's quantity once another component has left."""
    return _quantize(_divide(quantity, r_factor), _UNITS[6])


def intrinsic_value(share_price: Decimal, strike: Decimal, call_put: str) -> Decimal:
    return max(_subtract(share_price, strike) if call_put == "C" else _subtract(strike, share_price), Decimal(0))


def decimals_of(figure: Decimal) -> int:
    """The decimals that a figure is written with, trailing zeros included."""
    return max(0, -int(figure.as_tuple().exponent))


def significant_decimals(figure: Decimal) -> int:
    return decimals_of(ARITHMETIC.normalize(figure))


def is_kept_as(figure: Decimal, kept: Decimal, decimals: int) -> bool:
    """Whether a system that rounds or cuts to these decimals holds the figure as `kept`."""
    return kept in (_quantize(figure, _UNITS[decimals]), figure.quantize(_UNITS[decimals], ROUND_DOWN, ARITHMETIC))


def shares_of(size: Decimal, quantity: Decimal) -> Decimal:
    """The shares of one component that a contract stands for."""
    return ARITHMETIC.normalize(_multiply(size, quantity))


def delivery(size: Decimal, quantity: Decimal) -> tuple[Decimal, Decimal]:
    """The whole shares that a contract delivers, and the fraction of one that it settles in cash."""
    return ARITHMETIC.divmod(shares_of(size, quantity), 1)

"""Amounts of money, as they are compared and as messages write them."""

from decimal import Decimal

from normalize.schema import Money


def money_key(money: Money) -> tuple[Decimal, str | None]:
    """Sterling in the unit that shares are quoted in; other currencies as they are."""
    return (money.amount * 100, "GBX") if money.currency == "GBP" else (money.amount, money.currency)


def in_pence(money: Money) -> Money:
    amount, currency = money_key(money)
    return money if currency == money.currency else Money(amount=amount, currency=currency)


def show_money(money: Money) -> str:
    return f"{money.currency or ''} {money.amount:f}".strip()

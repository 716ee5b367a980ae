"""Findings on the prices, rates, dates and R-factors that were given or assumed."""

from normalize.findings.entry import IN_MESSAGE, Entry

ENTRIES = (
    Entry(
        "date_assumed",
        "No document states the ex date, so another date stands in for it.",
        "If that is not the ex date, give --date.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "date_doubted",
        "The date given does not fit the documents, or falls on a weekend.",
        "Check it against the notice. It must be the ex date: the first day of trading with the new terms.",
    ),
    Entry(
        "date_overridden",
        "The date given is used in place of the printed one.",
        "Leave out --date, unless Eurex has moved the event.",
        at_desk="Clear the input, unless Eurex has moved the event.",
    ),
    Entry(
        "price_assumed",
        "A price was given without saying which share it is of.",
        "If it is the price of the share offered, write --price received=X.",
        at_desk="Check that it is the price of the share offered, not of the share held.",
    ),
    Entry(
        "price_doubted",
        "The price does not fit the terms or the book's strikes and prices.",
        "Check that it is the closing price of the last day before the ex date, and its unit.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "price_overridden",
        "The price given is used in place of the printed one.",
        "Leave out --price, unless the printed price is wrong: Eurex adjusts by its own.",
        at_desk="Clear the input, unless the printed price is wrong: Eurex adjusts by its own.",
    ),
    Entry(
        "currency_assumed",
        "A price was given without a currency.",
        "Write it with its currency, as 25.71EUR or 226GBX.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "rate_assumed",
        "The notice does not say which way its exchange rate runs.",
        "If it runs the other way, give it with --fx.",
        at_desk="Check its direction. If it runs the other way, enter the rate among the inputs.",
    ),
    Entry(
        "rate_doubted",
        "The exchange rate given is far from the usual one.",
        "EURGBP is pounds for one euro. If your rate runs the other way, give 1 divided by it.",
    ),
    Entry(
        "large_payout",
        "The payout is more than half the share's price.",
        "Check that both are in the same unit, such as pence or pounds.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "large_component",
        "The share that leaves a basket makes up most of its worth.",
        "Check its price's currency and unit.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "dividend_ignored",
        "The R-factor leaves out a regular dividend that the notice mentions.",
        "If the new shares do not carry that dividend, give --r-factor.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "r_factor_doubted",
        "The R-factor given does not fit the action or its terms.",
        "Check it against Eurex's result. R multiplies strikes, so splitting one share into two has 0.5.",
    ),
    Entry(
        "r_factor_differs",
        "The R-factor used is not what the terms and prices give.",
        "Check both against Eurex's result.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "r_factor_overridden",
        "The R-factor given is used in place of the printed one.",
        "Leave out --r-factor, unless Eurex has corrected its own.",
        at_desk="Clear the input, unless Eurex has corrected its own.",
    ),
    Entry(
        "steps_merged",
        "One R-factor was given for an event that has several steps.",
        "Check that it is the product of their factors. Eurex rounds at each step, so its figures may differ slightly.",
    ),
    Entry(
        "rough_factor",
        "R was inferred from a result's figures, and is applied to rows that the result does not list.",
        "Give Eurex's factor with --r-factor.",
    ),
    Entry(
        "unused_input",
        "A price or an R-factor was given, but the event does not need it.",
        "Check that it is the right notice, and leave the input out.",
    ),
)

"""Findings on a document's values, held against each other and against Eurex's arithmetic."""

from normalize.findings.entry import Entry

ENTRIES = (
    Entry(
        "missing",
        "A value that such a document usually states was not found.",
        "Look for it on the page, and enter it. If it is not there, a later notice or the result must give it.",
    ),
    Entry(
        "date_to_be_announced",
        "The document says that the effective date will follow.",
        "Wait for Eurex's notice of the date, and add it to the event.",
    ),
    Entry(
        "invalid_isin",
        "An ISIN has the wrong form or check digit.",
        "Enter it as the page shows it. If the page is wrong too, take it from your master data.",
    ),
    Entry(
        "isin_not_in_table",
        "The share's ISIN is not among those in the table of changes.",
        "Compare both with the page. The ISIN must be that of the share whose contracts are adjusted.",
    ),
    Entry(
        "company_against_table",
        "The company's name is the one that the table gives as new.",
        "Enter the name from before the event as the company, and the other as its new name.",
    ),
    Entry(
        "product_not_listed",
        "The table of changes has a product that the list of products lacks.",
        "Correct the code that is misread, or add the product: its positions are not adjusted otherwise.",
    ),
    Entry(
        "product_not_in_table",
        "A listed product has no row in the table of changes.",
        "Correct the code that is misread, or add the row if the page has one.",
    ),
    Entry(
        "date_order",
        "Dates are out of order, or unusually far apart.",
        "Compare them with the page. Look for a wrong year, or day and month swapped.",
    ),
    Entry(
        "weekend",
        "The issue date falls on a weekend.",
        "Compare it with the page. Look for a wrong year, or day and month swapped.",
    ),
    Entry(
        "not_a_trading_day",
        "Eurex is closed on a date of the event.",
        "Compare it with the page. If it is printed so, ask Eurex on which day it adjusts.",
    ),
    Entry(
        "not_positive",
        "An amount, ratio, quantity or R-factor is zero or negative.",
        "Enter it as the page shows it, or remove it if the page has none.",
    ),
    Entry(
        "term_without_action",
        "A payout was read, but the event's actions do not include it.",
        "Add the action if the event has this payout. If not, remove the amount.",
    ),
    Entry(
        "ratio_against_action",
        "The ratio does not fit the action, as with a split that leaves fewer shares.",
        "Swap the ratio's sides, or correct the action. The ratio is shares held to shares received.",
    ),
    Entry(
        "component_twice",
        "Two components of a basket have the same ISIN.",
        "Correct one of the ISINs, or remove the repeated component.",
    ),
    Entry(
        "basket_against_ratio",
        "No component of the basket has the quantity that the ratio gives.",
        "Compare the ratio and the quantities with the page, and correct the one that is misread.",
    ),
    Entry(
        "r_factor_range",
        "The R-factor is not above zero, or is far beyond any usual size.",
        "Enter it as the page shows it, and mind the decimal mark.",
    ),
    Entry(
        "r_factor_mismatch",
        "The printed R-factor is not what the document's terms give.",
        "Compare R and the terms with the page. If all are as printed, Eurex's R is used: ask Eurex if the gap is "
        "large.",
    ),
    Entry("r_factor_shortened", "The printed R-factor is what the terms give, with fewer decimals."),
    Entry(
        "terms_mismatch",
        "A term does not fit the R-factor or the figures that Eurex printed.",
        "Compare it with the page, also its currency and unit, and correct it if it is misread.",
    ),
    Entry("own_r_factor", "One product's published figures follow an R-factor of their own."),
    Entry(
        "published_mismatch",
        "A figure that Eurex printed is not what the R-factor gives.",
        "Compare it with the page. Correct it only if it is misread; if it is printed so, keep it and ask Eurex.",
    ),
    Entry(
        "published_range",
        "A figure of a result is negative or far too large.",
        "Enter it as the page shows it, and mind the decimal mark.",
    ),
    Entry(
        "published_version",
        "A result's new version is not the old one plus one.",
        "Compare both versions with the page, and correct the one that is misread.",
    ),
    Entry("published_variant", "A LEPO's size follows the formula that Eurex used before 2022."),
)

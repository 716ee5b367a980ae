"""Findings on how a book's file, columns and holders were understood."""

from normalize.findings.entry import IN_MESSAGE, Entry

ENTRIES = (
    Entry(
        "book_encoding",
        "The book is not UTF-8, so its encoding was guessed.",
        "If accented letters look wrong, name the encoding with --encoding.",
        at_desk="If accented letters look wrong, set the encoding where the book is given.",
    ),
    Entry(
        "other_sheets",
        "The workbook has further sheets that look like books, and only one is adjusted.",
        "Adjust each by itself, with --sheet.",
        at_desk="If it is the wrong sheet, name another where the book is given.",
    ),
    Entry(
        "uncalculated_formulas",
        "The workbook has formulas without values, which are copied as empty or 0.",
        "Open it in a spreadsheet program, and save it.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "book_date_unclear",
        "The book shows several days, or a date that reads in two ways.",
        "Give the day whose close it shows with --as-of.",
        at_desk="Set the day whose close the book shows.",
    ),
    Entry(
        "book_date_overridden",
        "The date given for the book is not the one that the book states.",
        "Check that it is the right book. To go by its own date, leave out --as-of.",
        at_desk="Check that it is the right book, and the right date.",
    ),
    Entry(
        "unknown_column",
        "A column was not understood, and may matter.",
        "Say what it holds with --column NAME=HEADING.",
        at_desk="For the standing book, columns are named on the Book page.",
    ),
    Entry(
        "no_holder",
        "It is unclear whose positions some rows are, so they may be netted with another holder's.",
        "Fill in each row's holder, or name the column with --column account=HEADING.",
        at_desk="For the standing book, name the account's column on the Book page.",
    ),
    Entry(
        "holder_assumed",
        "A column tells equal rows apart, so it is taken to name holders.",
        "Name the holder's columns with --column account=HEADING+HEADING, or none with --column account=.",
        at_desk="For the standing book, name the account's column on the Book page.",
    ),
    Entry(
        "gross_position",
        "One holder's long and short positions in a series cancel out, so nothing is booked for them.",
        "If your system keeps them gross, book both sides by hand from the adjusted book.",
    ),
    Entry("totals", "Rows that are totals, or lots beside their summary, are not counted twice."),
    Entry(
        "may_be_total",
        "Rows equal the sum of others, and may be totals or positions.",
        "See which they are, and export the book without totals.",
        at_desk=IN_MESSAGE,
    ),
    Entry(
        "total_differs",
        "A total is not the sum of the rows that it seems to stand for.",
        "Check that the book is complete.",
    ),
    Entry(
        "product_list_differs",
        "The book and the product list give different contract sizes, and the book's is used.",
        "Correct the one that is out of date.",
    ),
    Entry(
        "unreadable_expiry",
        "An expiry is no date, so the series is taken as not yet expired.",
        "Write it as 2025-06 or 2025-06-20.",
    ),
    Entry(
        "code_in_text",
        "Rows have an affected product's code among other text, and are left as they are.",
        "Name the column of bare codes with --column product=HEADING.",
        at_desk="For the standing book, columns are named on the Book page.",
    ),
    Entry(
        "share_ticker",
        "A product is known only by its share's ticker, which may be another company's code at Eurex.",
        "Name the column of Eurex's codes with --column product=HEADING.",
        at_desk="For the standing book, columns are named on the Book page.",
    ),
    Entry(
        "unknown_exchange",
        "A row's exchange is not known, and was taken for Eurex.",
        "If it is another, take these rows out.",
    ),
    Entry("shares", "Rows of shares and other securities are left as they are."),
)

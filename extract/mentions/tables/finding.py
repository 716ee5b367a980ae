"""Finds the rows of reference data in a document."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extract.language.sentences import Sentence
from extract.language.tokens import Token, Tokens, at, codes_among, index_at, join, read_by
from extract.mentions.tables.headings import Column, Heading, Row
from extract.mentions.tables.rows import RowReader


@dataclass
class Tables:
    rows: list[Row] = field(default_factory=list)
    covered: list[tuple[int, int]] = field(default_factory=list)
    """Ranges of token indices that are no prose."""
    unread: list[Token] = field(default_factory=list)
    """ISINs side by side, as in a row, that fit no heading."""


def read_tables(text: str, tokens: Tokens, headings: Sequence[Heading], company: str) -> Tables:
    """A row may belong to any heading before it, since tables cross pages and interrupt one another."""
    tables = Tables()
    places = {index_at(tokens, heading.start): heading for heading in headings if not _heads_figures(heading, tokens)}
    reader = RowReader(text, tokens, company, places)
    index = 0
    while index < len(tokens):
        end = index + 1
        if heading := places.get(index):
            reader.expect(heading.layouts)
            end = max(end, index_at(tokens, heading.end))
            tables.covered.append((index, end))
        elif tables.covered and (found := reader.row(index)):
            row, end = found
            tables.rows.append({c: [read_by(f"table.{c.content}", t) for t in cell] for c, cell in row.items()})
            tables.covered.append((index, end))
        elif tokens[index].kind == "isin" == at(tokens, end).kind and at(tokens, index - 1).kind != "isin":
            tables.unread.append(join(tokens[index : end + 1]))
        index = end
    return tables


def _heads_figures(heading: Heading, tokens: Tokens) -> bool:
    """`Product Old New` may stand over a result's sizes."""
    has_only_codes = all(column.content == "code" for column in heading.layouts[0])
    return has_only_codes and at(tokens, index_at(tokens, heading.end) + 1).kind in ("number", "money", "expiry")


def read_changes_in_prose(sentences: Sequence[Sentence]) -> Iterator[Row]:
    """`For A and B the underlying ISIN changes from X to Y`."""
    for sentence in sentences:
        isins = [index for index, token in enumerate(sentence.tokens) if token.kind == "isin"]
        if len(isins) == 2 and isins[1] - isins[0] == 2 and sentence.has("underlying"):
            old, link, new = sentence.tokens[isins[0] : isins[1] + 1]
            codes = codes_among(sentence.tokens)
            if codes and link.has("into", "for"):
                yield {
                    Column("code"): codes,
                    Column("underlying_isin", "old"): [old],
                    Column("underlying_isin", "new"): [new],
                }

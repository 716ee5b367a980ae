"""Runs every reader over a Document."""

from collections.abc import Sequence
from dataclasses import dataclass

from extract.document import Document
from extract.language.names import name_words
from extract.language.sentences import Sentence, split_sentences
from extract.language.tagging import Learned, tag
from extract.language.tokens import Token, Tokens, at, codes_among, join, places_of, tokenize
from extract.language.vocabulary import vocabulary
from extract.mentions.head.company import Company, read_company, read_full_names, read_new_names
from extract.mentions.head.header import Header, read_header, read_sequence
from extract.mentions.head.scope import Scope, read_scope
from extract.mentions.head.title import Dateline, Title, read_dateline, read_title
from extract.mentions.prose.actions import Exemption, Naming, read_actions, read_exemptions, read_methods
from extract.mentions.prose.amounts import AmountMention, read_amounts
from extract.mentions.prose.baskets import Composition, read_component_table, read_compositions, read_removed_names
from extract.mentions.prose.dates import DateMention, read_dates
from extract.mentions.prose.examples import read_examples
from extract.mentions.prose.explanations import Item, read_items
from extract.mentions.prose.factors import FigureMention, read_exchange_rates, read_r_factors
from extract.mentions.prose.isins import IsinMention, read_isins
from extract.mentions.prose.news import StatusMention, read_exempt_codes, read_statuses, with_new_dates
from extract.mentions.prose.products import ProductMention, read_products
from extract.mentions.prose.ratio_words import RatioMention
from extract.mentions.prose.ratios import read_ratios
from extract.mentions.prose.share_classes import for_the_class_traded
from extract.mentions.prose.standing import mark_replaced
from extract.mentions.prose.statements import Statements, read_statements
from extract.mentions.prose.successors import SuccessorMention, read_successors
from extract.mentions.results.rows import Results, read_results
from extract.mentions.tables.finding import Tables, read_changes_in_prose, read_tables
from extract.mentions.tables.headings import find_headings

_NAMES_WITHIN = 1500


@dataclass(frozen=True)
class Mentions:
    tokens: Tokens
    function_words: dict[str, list[Token]]
    header: Header
    title: Title
    dateline: Dateline
    scope: Scope
    sequence: Token | None
    company: Company | None
    new_names: list[Token]
    full_names: list[Token]
    headline_actions: list[Naming]
    """From the form's header or the title."""
    prose_actions: list[Naming]
    methods: list[Naming]
    statements: Statements
    statuses: list[StatusMention]
    exempt_codes: list[Token]
    exemptions: list[Exemption]
    dates: list[DateMention]
    ratios: list[RatioMention]
    amounts: list[AmountMention]
    r_factors: list[FigureMention]
    exchange_rates: list[FigureMention]
    products: list[ProductMention]
    successors: list[SuccessorMention]
    tables: Tables
    isins: list[IsinMention]
    compositions: list[Composition]
    removals: list[tuple[Token, list[Token]]]
    results: Results
    items: list[Item]
    """Every figure, ISIN, code and date read or not, except in a table's known columns."""

    def first(self, *concepts: str) -> Token | None:
        return next((self.tokens[index] for index in places_of(self.tokens, *concepts)), None)


def gather(document: Document, learned: Learned = ()) -> Mentions:
    words = tokenize(document.text)
    tokens = tag(words, learned)
    header = read_header(tokens)
    title = Title() if header.is_form else read_title(tokens)
    top, body = tokens[: header.end or title.end], tokens[header.end or title.end :]
    headings = [heading for heading in find_headings(document.text, words) if body and heading.start >= body[0].start]
    if labelled := header.values.get("company"):
        company: Company | None = Company(join(labelled))
    else:
        company = read_company(title, list(split_sentences(body[:_NAMES_WITHIN])))
    name = company.name.text if company else ""
    tables = read_tables(document.text, body, headings, name)
    listed = _mark_listed_codes(header, tables, body)
    headline, sentences = list(split_sentences(header.values.get("action", title.subject))), _prose(body, tables)
    above, headed = list(split_sentences(top)), [*headline, *sentences]
    _mark([*above, *headed], name)
    tables.rows = tables.rows or list(read_changes_in_prose(sentences))
    examples = set(read_examples(sentences))
    factual = [sentence for sentence in sentences if sentence not in examples]
    prose = [token for sentence in factual for token in sentence.tokens]
    products, factors = list(read_products(sentences)), list(read_r_factors(factual))
    spare_cells = [cell for row in tables.rows for column, cell in row.items() if column.content == "other"]
    is_renamed = any(sentence.has("action.name_change", "hint.name_change") for sentence in headed)
    dates, ratios = list(read_dates(sentences)), list(read_ratios(headed, name))
    amounts = for_the_class_traded(list(read_amounts(headed)), top, sentences)
    rates = list(read_exchange_rates(sentences))
    # A figure that the readers above have taken is no row.
    results = read_results(prose, [m.figure for m in factors], {p.code for p in products if p.without_open_interest})
    statements = read_statements(sentences, results.places, name)
    return Mentions(
        tokens=tokens,
        function_words={
            language: [word for word in words if word.text in known]
            for language, known in vocabulary().function_words.items()
        },
        header=header,
        title=title,
        dateline=Dateline() if header.is_form else read_dateline(tokens, title),
        scope=read_scope(tokens, [*above, *sentences]),
        sequence=header.sequence if header.is_form else read_sequence(tokens[: title.end or 4]),
        company=company,
        new_names=list(read_new_names(sentences)),
        full_names=list(read_full_names(sentences[:12]))
        if is_renamed or any(c.content == "name" for row in tables.rows for c in row)
        else [],
        headline_actions=list(read_actions(headline)),
        prose_actions=list(read_actions(sentences)),
        methods=list(read_methods(headed)),
        statements=statements,
        statuses=list(read_statuses(headline, statements)),
        exempt_codes=list(read_exempt_codes(statements)),
        exemptions=list(read_exemptions(sentences)),
        dates=with_new_dates(dates, statements),
        ratios=ratios,
        amounts=amounts,
        r_factors=factors,
        exchange_rates=rates,
        products=products,
        results=results,
        successors=read_successors(
            _without_adjusted_figures(sentences, results),
            listed | (set() if header.products else _adjusted_codes(sentences)),
            {code.text for code, label in header.products if label != "option"},
        ),
        tables=tables,
        isins=list(read_isins(sentences)),
        compositions=[
            *read_compositions(sentences),
            *read_component_table(prose if [t.kind for t in prose].count("isin") > 1 else []),
        ],
        removals=list(read_removed_names(sentences)),
        items=list(read_items([*above, *sentences, *map(Sentence, spare_cells)])),
    )


def _prose(body: Tokens, tables: Tables) -> Sequence[Sentence]:
    sentences: list[Sentence] = []
    position = 0
    for start, end in (*tables.covered, (len(body), len(body))):
        sentences += split_sentences(body[position:start], sentences[-1].update if sentences else None)
        position = end
    return sentences


def _mark(sentences: Sequence[Sentence], company: str) -> None:
    own = {f"'{word}" for word in name_words(company)}
    for sentence in sentences:
        if sentence.has(*own):
            sentence.mark("OWN", (i for i, token in enumerate(sentence.tokens) if f"'{token.text.lower()}" in own))
        mark_replaced(sentence)


def _without_adjusted_figures(sentences: Sequence[Sentence], results: Results) -> list[Sentence]:
    """`Option VLD, new contract size 109.5883` introduces no new contract."""
    places = [heading.start for heading in results.column_headings]
    for row in results.rows:
        may_be_a_standard_size = (
            "before" not in row.cells and "after" in row.cells and row.cells["after"].text.isdecimal()
        )
        places += [] if may_be_a_standard_size else [row.place.start]
    return [s for s in sentences if not any(s.tokens[0].start <= place < s.tokens[-1].end for place in places)]


def _adjusted_codes(sentences: Sequence[Sentence]) -> set[str]:
    about_present = (s for s in sentences if s.has("ARROW") or not s.has("new", "successor", "introduce"))
    return {token.text for sentence in about_present for token in codes_among(sentence.tokens)}


def _mark_listed_codes(header: Header, tables: Tables, body: Tokens) -> set[str]:
    """A code in the header or a table is one in prose too, even if it is otherwise a word, as ADR is.

    So is the option in `the option (ADR) and the future (ADRF)`.
    """
    cells = (cell for row in tables.rows for column, cell in row.items() if column.content == "code")
    listed = {code.text for code, _ in header.products} | {code.text for cell in cells for code in cell}
    stems = {token.text[:-1] for token in codes_among(body) if len(token.text) == 4}
    for index, token in enumerate(body):
        is_option = token.text in stems and _follows_its_type(body, index)
        if (token.text in listed or is_option) and token.kind == "word" and not token.tags:
            token.tags = frozenset({"listed_code"})
    return listed


def _follows_its_type(body: Tokens, index: int) -> bool:
    label = index - 1 - (at(body, index - 1).text in ("(", ":"))
    return at(body, label).has("type.option") and (label < index - 1 or at(body, index + 1).has("and", "function"))

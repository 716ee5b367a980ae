"""The share's own ISIN and name, before and after."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import dropwhile

from extract.language.names import name_words, same_company
from extract.language.tokens import Token, join
from extract.mentions.gather import Mentions
from extract.mentions.prose.isins import IsinMention
from normalize.fields.election import Candidate, elect
from normalize.fields.reference import Cells
from normalize.ledger import Ledger
from normalize.schema import Action
from normalize.values.identifiers import Isins
from normalize.values.names import clean_name, record_name

# Eurex gives the dividends behind a dividend future an ISIN of their own.
_DIVIDEND_PREFIX = "XC"
_SHORT_TYPES = ("opt", "fut")


@dataclass(frozen=True)
class Identity:
    isin: str | None
    new_isin: str | None
    new_name: str | None


def read_identity(
    mentions: Mentions,
    rows: list[Cells],
    actions: Collection[Action],
    basket_isin: str | None,
    isins: Isins,
    ledger: Ledger,
) -> Identity:
    company = mentions.company.name.text if mentions.company else ""
    on_basket = basket_isin is not None or "spin_off" in actions or "basket_change" in actions
    shares = [cells for cells in rows if not _underlying(cells, isins).startswith(_DIVIDEND_PREFIX)]
    own = mentions.header.first("isin", "isin") or _own_isin(mentions, shares, actions, company, isins)
    isin = isins.record("/isin", own) if own else None
    if own and own.rule == "isin_age.named":
        _warn_of_other_classes(own, mentions, company, isins, ledger)
    if on_basket and "isin_change" not in actions and "name_change" not in actions:
        return Identity(isin, None, None)
    new = [
        Candidate(isins.value(token), token, weight)
        for token, weight in _new_isins(mentions, shares, actions, company, isins, on_basket=on_basket)
    ]
    election = elect(candidate for candidate in new if candidate.value not in (isin, basket_isin))
    if election:
        election.record(ledger, "/new_isin")
        ledger.uncorroborated.pop("/new_isin", None)
        isins.record("/new_isin", election.options[0].token)
    name = _new_name(mentions, shares, company) or _other_name(mentions, actions, company, ledger)
    return Identity(
        isin, election.value if election else None, record_name(ledger, "/new_name", name) if name else None
    )


def _warn_of_other_classes(own: Token, mentions: Mentions, company: str, isins: Isins, ledger: Ledger) -> None:
    """Nothing but their order tells the ISINs of a company's ordinary and preference shares apart."""
    unqualified = (m for m in mentions.isins if not (m.new or m.old or m.of_basket))
    of_company = (m for m in unqualified if not m.names or same_company(m.names[0].text, company))
    if others := sorted({isins.value(mention.isin) for mention in of_company} - {isins.value(own)}):
        ledger.warn(
            "ambiguous", "/isin", f"The share affected may be {isins.value(own)} or {' or '.join(others)}.", others
        )


def warn_of_unplaced_isins(mentions: Mentions, isins: Isins, ledger: Ledger) -> None:
    """For a Notice without the share's own ISIN, which is usually the first one printed."""
    cited = {evidence.span for path, evidence in ledger.evidence.items() if "/components/" not in path}
    placed = {isins.value(m.isin) for m in mentions.isins if (m.isin.start, m.isin.end) in cited}
    of_others = {
        e.span for path, e in ledger.evidence.items() if "/components/" in path and "/components/0/" not in path
    }
    first = (
        isins.value(m.isin)
        for m in mentions.isins
        if not m.of_basket and not m.new and (m.isin.start, m.isin.end) not in of_others
    )
    if free := [value for value in first if value not in placed]:
        ledger.warn(
            "unplaced_isin",
            "/isin",
            f"The text names {free[0]}, which may be the share's own ISIN.",
            list(dict.fromkeys(free)),
        )


def _underlying(cells: Cells, isins: Isins) -> str:
    underlying = cells.get("underlying_isin_old") or cells.get("underlying_isin_new")
    return isins.value(underlying) if underlying else ""


def _own_isin(
    mentions: Mentions, rows: list[Cells], actions: Collection[Action], company: str, isins: Isins
) -> Token | None:
    if reverted := next((m.isin for m in mentions.isins if m.new and m.reverted), None):
        return reverted
    olds = [cells["underlying_isin_old"] for cells in rows if "underlying_isin_old" in cells]
    if olds:
        commonest = Counter(map(isins.value, olds)).most_common(1)[0][0]
        return next(token for token in olds if isins.value(token) == commonest)
    called_new = {isins.value(mention.isin) for mention in mentions.isins if mention.new}
    candidates = [m for m in mentions.isins if m.new or m.old or isins.value(m.isin) not in called_new]
    is_one_company = "name_change" in actions or {"merger", "takeover", "spin_off", "basket_change"}.isdisjoint(actions)
    for mention in candidates:
        is_named = bool(mention.names) and same_company(mention.names[0].text, company)
        if (
            not mention.new
            and not mention.of_basket
            and (is_named or (mention.old and (not _names_a_company(mention) or is_one_company)))
        ):
            return mention.isin
    involves_others = {"isin_change", "merger", "takeover", "spin_off", "basket_change"} & {*actions}
    unqualified = (m.isin for m in candidates if not m.of_basket and not (m.new and "name_change" not in actions))
    return None if involves_others else next(unqualified, None)


def _names_a_company(mention: IsinMention) -> bool:
    return not all(part.is_code for name in mention.names for part in name.parts)


def _new_isins(
    mentions: Mentions, rows: list[Cells], actions: Collection[Action], company: str, isins: Isins, *, on_basket: bool
) -> Iterator[tuple[Token, float]]:
    for cells in rows:
        old, new = cells.get("underlying_isin_old"), cells.get("underlying_isin_new")
        if new and not on_basket and (old is None or isins.value(old) != isins.value(new)):
            yield new, 1
    is_exchange = "merger" in actions or "takeover" in actions
    for mention in mentions.isins:
        is_own = not mention.names or same_company(mention.names[0].text, company)
        if mention.of_basket or mention.old or (on_basket and not (is_own and mention.new)):
            continue
        if mention.new and ("rights_issue" not in actions or "isin_change" in actions):
            yield mention.isin, 0.9
        elif (
            "isin_change" in actions
            or (is_exchange and mentions.ratios)
            or (is_own and {"split", "reverse_split", "name_change"} & {*actions})
        ):
            yield mention.isin, 0.4


def _new_name(mentions: Mentions, rows: list[Cells], company: str) -> Token | None:
    def differs(name: Token, old: str) -> bool:
        return re.sub(r"\W", "", name.text.casefold()) != re.sub(r"\W", "", old.casefold())

    in_table = [
        new
        for cells in rows
        if (new := _without_product_words(cells.get("name_new")))
        and not any(part.has("basket") for part in new.parts)
        and differs(new, old.text if (old := _without_product_words(cells.get("name_old"))) else company)
    ]
    in_prose = [name for name in mentions.new_names if differs(name, company) and name_words(name.text)]
    spelled_out = [
        name
        for name in in_prose
        if name.parts[-1].has("legal_form") and in_table and same_company(name.text, in_table[0].text)
    ]
    # The table names a product, which may recall its origin: `Oster ex Velden`.
    stem, is_recalled, _ = in_table[0].text.partition(" ex ") if in_table else ("", "", "")
    spelled_out += [name for name in mentions.full_names if is_recalled and name_words(name.text) == name_words(stem)]
    return next(iter((*spelled_out, *in_table, *in_prose)), None)


def _without_product_words(name: Token | None) -> Token | None:
    """A table names the product: `Option on Oster`, `Oster Dividend Future`."""
    words = list(name.parts) if name else []
    kept = list(dropwhile(_is_product_word, words))
    while kept and _is_product_word(kept[-1]):
        kept.pop()
    is_product = any(word.tagged("type") or word.text.lower() in _SHORT_TYPES for word in words)
    return name if not is_product else join(kept) if kept else None


def _is_product_word(word: Token) -> bool:
    return bool(word.tagged("type")) or word.has("contract") or word.text.lower() in (*_SHORT_TYPES, "on", "auf", ".")


def _other_name(mentions: Mentions, actions: Collection[Action], company: str, ledger: Ledger) -> Token | None:
    """Where nothing happens but a change of name, any other company named is the same one afterwards."""
    if "name_change" not in actions or {*actions} & {"merger", "takeover", "spin_off"}:
        return None
    others = {clean_name(name): name for name in mentions.full_names if name_words(name.text) != name_words(company)}
    first, *rest = [*others] or [""]
    if rest:
        ledger.warn("ambiguous", "/new_name", f"The new name may be {' or '.join(others)}.", rest)
    return others.get(first)

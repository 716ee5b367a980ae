"""Whose contracts are affected, and what the company will be called."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from extract.language.names import is_never_in_a_name, name_from, name_words, names_in, same_company
from extract.language.rules import rule_set
from extract.language.sentences import Sentence, any_has
from extract.language.tokens import Token, Tokens, at, join, read_by
from extract.mentions.head.title import Title

_COMPANY, _NEW_NAME = rule_set(__name__, "company"), rule_set(__name__, "new_name")
_MOST_NAMES = 60
_Names = Sequence[tuple[Token, int]]


@dataclass(frozen=True)
class Company:
    name: Token
    rival: Token | None = None
    """Another company that the text leaves as likely."""
    reason: str = "the form's header names it"
    is_guessed: bool = False
    """Whether nothing but its place before a colon makes it a name."""
    votes: tuple[tuple[Token, int], ...] = ()
    """Each company that the prose names, with how strongly it is put forward."""


def read_company(title: Title, sentences: Sequence[Sentence]) -> Company | None:
    """The title decides, unless it names a bidder; the prose may spell the name out."""
    mentions = [mention for sentence in sentences for mention in _names(sentence)][:_MOST_NAMES]
    named = _titled(title, [name for name, _ in mentions])
    votes: Counter[Token] = Counter()
    for order, (name, weight) in enumerate(mentions):
        known = next((other for other in votes if same_company(other.text, name.text)), name)
        votes[known] += weight + (2 if order == 0 else 0)
    chosen = _choose(named, votes, mentions, title, sentences)
    return replace(chosen, votes=tuple(votes.most_common())) if chosen else None


def _choose(
    named: Token | None, votes: Counter[Token], mentions: _Names, title: Title, sentences: Sequence[Sentence]
) -> Company | None:
    ranking = votes.most_common(2)
    if named:
        own = sum(weight for name, weight in votes.items() if same_company(name.text, named.text))
        is_bid = any_has(title.subject, "action.takeover", "hint.takeover")
        if is_bid and ranking and ranking[0][1] >= own + 5:
            return Company(_fullest(ranking[0][0], mentions), named, "the title names a bidder, and this is its target")
        if _is_confirmed(named, title, mentions, sentences):
            return Company(_fullest(named, mentions), reason="the title names it")
        if in_full := next((name for name, _ in ranking if name.parts[-1].has("legal_form")), None):
            return Company(
                _fullest(in_full, mentions), named, "it has a legal form, and the title's word does not recur"
            )
        return Company(named, reason="it stands before the title's colon", is_guessed=True)
    if not ranking:
        return None
    two_parties = any(s.has("action.takeover", "action.merger") for s in sentences)
    # Being named first is all that tells them apart, and a bidder often is.
    by_order_alone = not any(weight for _, weight in mentions) and any(s.has("action.takeover") for s in sentences)
    close = two_parties and len(ranking) > 1 and (ranking[0][1] - ranking[1][1] < 2 or by_order_alone)
    best = _fullest(ranking[0][0], mentions)
    # Without a legal form it may be a mere capitalised word, where another name has one.
    surer = (name for name in votes if name.parts[-1].has("legal_form") and not best.parts[-1].has("legal_form"))
    reason = "the prose puts it forward most" if len(ranking) > 1 else "it is the only company named"
    return Company(best, ranking[1][0] if close else next(surer, None), "it is named first" if close else reason)


def _is_confirmed(named: Token, title: Title, mentions: _Names, sentences: Sequence[Sentence]) -> bool:
    """By a legal form, by the prose, or by being where Eurex's pages have the name."""
    if (
        named.parts[-1].has("legal_form")
        or title.follows_dateline
        or any(s.has(f"'{named.parts[0].text.lower()}") for s in sentences)
    ):
        return True
    return any(same_company(name.text, named.text) for name, _ in mentions)


def _titled(title: Title, in_prose: Sequence[Token]) -> Token | None:
    for index, token in enumerate(title.subject):
        if token.has("target") and (name := _name_after(title.subject, index)):
            return read_by("title.names_the_target", join(name))
    if title.open_start:
        for start in range(len(title.name)):
            rest = join(title.name[start:])
            if any(name_words(rest.text) == name_words(other.text) for other in in_prose):
                return rest
    return join(title.name) if title.name and name_words(join(title.name).text) else None


def _name_after(tokens: Tokens, index: int) -> Tokens:
    while at(tokens, index + 1).has("function", "company", "share"):
        index += 1
    name = name_from(tokens, index + 1, certain=tokens[index].has("company"))
    rest = tokens[index + 1 + len(name) :]
    # `K+F Kabel und Funk AG`: a title that names one target ends with all of its name.
    goes_on = name and not name[-1].has("legal_form") and 1 < len(rest) < 6 and rest[-1].has("legal_form")
    is_plain = goes_on and rest[0].text in ("und", "and", "an", "am", "für") and not any(map(is_never_in_a_name, rest))
    return tokens[index + 1 :] if is_plain else name


def _names(sentence: Sentence) -> Iterator[tuple[Token, int]]:
    """Each name, with how strongly its place says that it is the affected company."""
    for start, end in names_in(sentence.tokens):
        if (hit := _COMPANY.at(sentence, start, end)) and hit.gives != "nothing":
            yield read_by(hit.rule.name, join(sentence.tokens[start:end])), int(hit.rule.weight)


def _fullest(name: Token, mentions: _Names) -> Token:
    words = name_words(name.text)
    if name.parts[-1].has("legal_form") and any(other.text == name.text for other, _ in mentions):
        return name
    recurs = any(name_words(other.text) == words for other, _ in mentions)
    for other, _ in mentions:
        if (other.parts[-1].has("legal_form") or not recurs) and name_words(other.text)[: len(words)] == words:
            if name.parts[-1].has("legal_form") and len(name_words(other.text)) > len(words):
                continue
            return other
    return name


def read_full_names(sentences: Sequence[Sentence]) -> Iterator[Token]:
    return (name for sentence in sentences for name, _ in _names(sentence) if name.parts[-1].has("legal_form"))


def read_new_names(sentences: Sequence[Sentence]) -> Iterator[Token]:
    for sentence in (s for s in sentences if s.has("new_name", "action.name_change", "hint.name_change")):
        for start, end in names_in(sentence.tokens):
            if hit := _NEW_NAME.at(sentence, start, end):
                yield read_by(hit.rule.name, join(sentence.tokens[start:end]))

"""The dateline and title of a circular or web page, which have no labels."""

from dataclasses import dataclass

from extract.language.names import is_never_in_a_name, name_from, name_until
from extract.language.rules import rule_set
from extract.language.sentences import Sentence, any_has, opens_sentence
from extract.language.tokens import Token, Tokens, at, codes_among, index_at, read_by

_TITLE, _PART = rule_set(__name__, "title"), rule_set(__name__, "result_part")
_REACH = 160
_PART_WITHIN = 45
_LONGEST_SUBJECT = 30
_LONGEST_NAME = 12


@dataclass(frozen=True)
class Title:
    name: Tokens = ()
    subject: Tokens = ()
    """What follows the name: `Rights Issue`, `Mandatory Offer to the Shareholders of X`."""
    open_start: bool = False
    """Whether `name` may begin with words of the line before, as where line ends are lost."""
    end: int = 0
    about_products: bool = False
    """`Equity Options: Delisting of five contracts` is about Eurex's own affairs, and names no company."""
    follows_dateline: bool = False
    codes: Tokens = ()
    """Those in brackets after the name."""


@dataclass(frozen=True)
class Dateline:
    issue_date: Token | None = None
    page_date: Token | None = None


def read_title(tokens: Tokens) -> Title:
    top = Sentence(tokens[:_REACH])
    for index in _TITLE.places(top):
        found = _TITLE.gives(top, index)
        if found == "prose":
            break
        if found == "products":
            return Title(end=_end_of_subject(tokens, index + 1), about_products=True)
        if found and (title := _title_at(tokens, index)):
            return title
    return Title()


def _title_at(tokens: Tokens, index: int) -> Title | None:
    """`index` is that of the colon or dash after the name, or else of the subject's first word."""
    separated = tokens[index].kind != "word"
    name = _name_before(tokens, index)
    if tokens[index].text == ":":
        name = max(name, _whole_line_before(tokens, index), key=len)
    start = index + separated
    subject = tokens[start : _end_of_subject(tokens, start)]
    is_set_apart = _is_set_apart(tokens, index_at(tokens, name[0].start) if name else index)
    opens_line = is_set_apart or (at(name, 0).starts_line and tokens[index].text == ":")
    is_surely_a_name = separated and opens_line and at(name, len(name) - 1).has("legal_form")
    is_event = any(_names_action(t) or t.has("trading_ends", "settlement_price", "result") for t in subject)
    is_heading = all(token.has("heading_word", "function", "update", "adjusted", "form_title") for token in name)
    if subject and not is_heading and (is_surely_a_name or (is_event and (separated or is_set_apart))):
        codes = codes_among(tokens[index_at(tokens, name[-1].end) : index])
        name = [read_by("title.after_the_name", token) for token in name]
        before = tokens[: index_at(tokens, name[0].start)][-2:]
        is_dated = any(token.kind == "date" or token.has("eurex", "to_be_announced", "result") for token in before)
        return Title(name, subject, not is_set_apart, start + len(subject), follows_dateline=is_dated, codes=codes)
    return None


def _names_action(token: Token) -> bool:
    return any(tag.startswith(("action.", "hint.", "method.", "hand_out")) for tag in token.tags)


def _name_before(tokens: Tokens, end: int) -> Tokens:
    if at(tokens, end - 1).text in ("]", ")") and at(tokens, end - 3).text in ("[", "("):
        end -= 3
    end -= at(tokens, end - 1).text == "."
    end -= bool(at(tokens, end - 1).tagged("class")) and at(tokens, end - 2).has("legal_form")  # Velden AG Vz.
    name = name_until(tokens, end)
    # A title has nothing before its name, so plain words up to its start belong to it, even in lower case.
    start = end - len(name)
    for earlier in range(start - 1, max(start - 3, -1), -1):
        if tokens[earlier].kind != "word" or tokens[earlier].tags or at(tokens, earlier + 1).starts_line:
            break
        if tokens[earlier].starts_line or _is_set_apart(tokens, earlier):
            name = tokens[earlier:end]
    line_starts = [
        i
        for i, token in enumerate(name)
        if token.starts_line
        and not token.has("legal_form")
        and (not i or (name[i - 1].kind == "word" and not name[i - 1].text.islower()))
    ]
    name = name[line_starts[-1] :] if line_starts and not _is_set_apart(tokens, end - len(name)) else name
    return (
        ()
        if len(name) == 1 and name[0].has("place", "update", "label.date", "label.author", "label.issue_date")
        else name
    )


def _whole_line_before(tokens: Tokens, end: int) -> Tokens:
    """Before its colon a title has nothing but the name, however that is spelled: `Papierfabrik an der Emme AG`."""
    if at(tokens, end - 1).text in ("]", ")"):
        return ()
    has_legal_form = at(tokens, end - 1).has("legal_form")
    for start in range(end - 1, max(end - _LONGEST_NAME, -1), -1):
        token = tokens[start]
        if token.kind not in ("word", "number", "mark") or token.text == ":" or is_never_in_a_name(token):
            break
        is_set_apart = _is_set_apart(tokens, start)
        if is_set_apart or (token.starts_line and not token.has("legal_form")):
            is_word = token.kind != "mark" and not (token.has("function") and token.text.islower())
            is_sure = has_legal_form or (is_set_apart and start > 0 and not any(t.tags for t in tokens[start:end]))
            return tokens[start:end] if is_word and is_sure else ()
    return ()


def _is_set_apart(tokens: Tokens, start: int) -> bool:
    before = at(tokens, start - 1)
    return (
        start == 0
        or before.kind == "date"
        or before.has("eurex", "to_be_announced")
        or (before.text == ":" and start < 12)
    )


def _end_of_subject(tokens: Tokens, start: int) -> int:
    limit = min(start + _LONGEST_SUBJECT, len(tokens))
    for index in range(start + 1, limit):
        before, token = tokens[index - 1], tokens[index]
        if token.starts_block or opens_sentence(before, token) or token.has("label.other", "label.contact", "result"):
            return index
        is_label = at(tokens, index + 1).text == ":" and at(tokens, index + 2).kind in ("money", "number")
        is_label |= token.has("amount.closing_price", "size") or (
            before.text == ")" and token.text.istitle() and not _names_action(token)
        )
        if is_label or at(tokens, index + 1).kind == "expiry":
            return index
        joined = before.has("function", "target") or before.kind in ("mark", "bullet") or token.kind != "word"
        fresh = token.text[0].isupper() and not joined and not token.tagged("action") and not _ends_name(tokens, index)
        if token.text == "." or (fresh and (_names_action(before) or token.starts_line)):
            return index
    return limit


def _ends_name(tokens: Tokens, index: int) -> bool:
    """Whether a line holds only the rest of a name in which the title wrapped."""
    end = index + len(name_from(tokens, index))
    return (
        end > index and tokens[end - 1].has("legal_form") and at(tokens, end).starts_line and not tokens[index - 1].tags
    )


def read_result_part(tokens: Tokens) -> tuple[Token, Token | None] | None:
    """The 2 and the 3 of `Part 2 of 3`."""
    hit = next(_PART.read([Sentence(tokens[:_PART_WITHIN])]), None)
    return (hit.token, hit.first("total")) if hit else None


def read_dateline(tokens: Tokens, title: Title) -> Dateline:
    """A circular is dated by its issue; the date of a corporate-action page has no stated meaning."""
    top = tokens[: title.end or _REACH // 2]
    for index, token in enumerate(tokens[:_REACH]):
        labelled = token.has("label.issue_date") or (
            token.has("label.date") and token.text[0].isupper() and at(tokens, index + 1).text == ":"
        )
        if labelled or (token.has("place") and index < len(top) and not any_has(top[:index], "page_title")):
            reach = 3 if token.has("place") else 25
            if date := next((t for t in tokens[index + 1 : index + reach] if t.kind == "date"), None):
                return Dateline(issue_date=read_by("dateline.labelled", date))
    for index, token in enumerate(top):
        before, after = at(top, index - 1), at(tokens, index + 1)
        if token.kind == "date" and (index == 0 or before.has("page_title", "circular", "eurex") or token.starts_line):
            is_circular = (after.has("eurex", "circular") and after.text != "XEUR") or any_has(top[:index], "circular")
            if is_circular and not before.text.startswith("Corporate"):
                return Dateline(issue_date=read_by("dateline.of_a_circular", token))
            if title.name or before.has("page_title"):
                # The newsboard dates a result on the last cum day, which the engine must know.
                is_newsboard = any(following.text == "XEUR" for following in tokens[index + 1 : index + 4])
                rule = "dateline.of_the_newsboard" if is_newsboard else "dateline.of_a_page"
                return Dateline(page_date=read_by(rule, token))
    return Dateline()

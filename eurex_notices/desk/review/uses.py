"""What a reviewer can do with a piece of the document's text: the fields and tables that it fits. No side effects."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from eurex_notices.desk.errors import InvalidInputError
from eurex_notices.desk.review.corrections import Edit
from eurex_notices.desk.review.rows import MAX_CHARACTERS, fields_of, is_among, read_rows
from eurex_notices.desk.review.sentences import meanings_of, unread_sentences
from eurex_notices.desk.values import printed
from eurex_notices.desk.values.labels import label, pointer_label
from eurex_notices.desk.values.pointers import parts_of, values_of
from eurex_notices.desk.values.shapes import Shape, coerce, places, shape_at, written
from normalize.schema import Language, Notice

_MAX_READINGS = 4
_MAX_NAME_WORDS = 8
# The terms and steps come before the head of the document, in which little is ever missed.
_ORDER = ("effective_date", "terms", "dates", "steps", "products", "new_isin", "isin", "company", "new_name")
_ONLY_WHEN_CHOSEN = ("/page_date", "/sequence", "/steps", "/rule_references")
_MEANT = ("/effective_date", "/exempt_products")


@dataclass(frozen=True)
class Use:
    path: str
    label: str
    shown: str
    edit: Edit | None
    """None for rows, which the reviewer looks over before they are added."""
    replaces: str = ""
    further: tuple[Edit, ...] = ()
    """What must change along with `edit`."""


def uses_of(notice: Notice, text: str, span: tuple[int, int], target: str = "") -> list[Use]:
    """`target` is the value that the reviewer has in hand. It comes first, then rows, then empty fields."""
    piece = text[span[0] : span[1]][: MAX_CHARACTERS + 1]
    mark = printed.decimal_mark_of(text[:MAX_CHARACTERS])
    meanings = _as_meanings(notice, piece, span)
    uses: list[Use] = []
    for path, shape, present in places(values_of(notice)):
        if path != target and (path in _ONLY_WHEN_CHOSEN or _is_in_row(path) or (meanings and path in _MEANT)):
            continue
        if path == "/dates":
            uses += _as_dates(notice, piece, span)
        elif not shape.item:
            values = list(_readings(path, shape, piece, notice.language, path == target))
            uses += [
                Use(path, pointer_label(path), written(value), Edit("replace", path, value, span), written(present))
                for value in values
                if len(values) <= _MAX_READINGS
            ]
        elif present or notice.kind == "result" or not path.startswith("/published"):
            uses += _as_rows(path, piece, span, present or [], mark)
    are_lines = "\n" in piece.strip()
    return meanings + sorted(
        uses, key=lambda use: (use.path != target, are_lines and bool(use.edit), bool(use.replaces), _rank(use.path))
    )


def _as_meanings(notice: Notice, piece: str, span: tuple[int, int]) -> list[Use]:
    if not any(item.span == span for item in unread_sentences(notice).values()):
        return []
    return [
        Use(meaning.path, meaning.label, meaning.shown, meaning.edits[0], further=tuple(meaning.edits[1:]))
        for meaning in meanings_of(notice, piece, span)
    ]


def _rank(path: str) -> int:
    is_table_of_step = path.startswith("/steps/") and shape_at(path).item
    field = "" if is_table_of_step else parts_of(path)[0]
    return _ORDER.index(field) if field in _ORDER else len(_ORDER)


def _is_in_row(path: str) -> bool:
    """A step's values count as fields of their own."""
    return any(part.isdecimal() for part in parts_of(path)[2 if path.startswith("/steps/") else 0 :])


def _readings(path: str, shape: Shape, piece: str, language: Language | None, is_target: bool) -> Iterator[Any]:
    amounts = printed.amounts_in(piece, language)
    has_currency = any(amount["currency"] for amount in amounts)
    isins, dates = printed.isins_in_text(piece), printed.dates_in(piece)
    is_name = (
        len(piece.split()) <= _MAX_NAME_WORDS and not (has_currency or isins or dates) and any(map(str.isalpha, piece))
    )
    figures = printed.figures_in(piece, language) if is_target or not has_currency else []
    found: dict[str, list[Any]] = {
        "money": amounts,
        "ratio": printed.ratios_in(piece, language) if is_target or not has_currency else [],
        "figure": figures,
        "integer": figures,
        "date": dates,
        "expiry": printed.expiries_in(piece),
        "code": isins if "isin" in path.rpartition("/")[2] else printed.codes_in(piece),
        "text": [piece.strip().strip(",;:")] if is_target or is_name else [],
    }
    for value in found.get(shape.kind, ()):
        try:
            yield coerce(shape, value)
        except InvalidInputError:
            continue


def _as_dates(notice: Notice, piece: str, span: tuple[int, int]) -> Iterator[Use]:
    taken = {str(known.role): (str(number), str(known.date)) for number, known in enumerate(notice.dates)}
    days = printed.dates_in(piece)
    for role in shape_at("/dates/0/role").choices:
        for day in days if len(days) <= _MAX_READINGS else ():
            number, present = taken.get(role, ("-", ""))
            edit = Edit("replace" if present else "add", f"/dates/{number}", {"role": role, "date": day}, span)
            yield Use("/dates", f"Dates › {label(role)}", day, edit, present)


def _as_rows(table: str, piece: str, span: tuple[int, int], present: list[Any], mark: str) -> Iterator[Use]:
    if len(piece.split()) <= 2 and any(amount["currency"] for amount in printed.amounts_in(piece)):
        return
    try:
        read = read_rows(table, piece, decimal_mark=mark)
    except InvalidInputError:
        return
    fields = fields_of(table)
    rows = [row for line in read.lines for row in line.rows]
    used = [name for name in read.columns if name]
    # Any word would pass for a name, and a lone figure for half of the tables.
    is_telling = any(fields[name].kind not in ("text", "figure", "integer") for name in used) or len(used) > 1
    fills_enough = len(used) >= min(3, max((sum(map(bool, line.cells)) for line in read.lines), default=0))
    if not (rows and is_telling and fills_enough and 2 * len(rows) >= len(read.lines)):
        return
    name = pointer_label(table)
    if len(read.lines) == len(rows) == len(read.columns) == 1:
        if not is_among(rows[0], present):
            yield Use(table, name, written(rows[0]), Edit("add", f"{table}/-", rows[0], span))
    else:
        yield Use(table, name, f"{len(rows)} row{'s' * (len(rows) != 1)}…", None)

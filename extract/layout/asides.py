"""Sets aside what was put on a notice afterwards: watermarks, stamps, and the margins of a browser or a fax."""

import re
from collections import defaultdict
from collections.abc import Sequence

from extract.document import Doubt, quoted
from extract.layout.rows import Phrase, Row, pitch_between, without
from extract.layout.sheet import Colour, Piece, Sheet, overlap, shade_of, text_of
from extract.struck import replaced

_HANDLED = (
    r"(?:post|fax)?eingang(?:sdatum|sstempel)?|eingegangen|erhalten|empfangen|geprüft|gesehen|gebucht|erfasst|erledigt"
    r"|bearbeitet|(?:ein)?gescannt|(?:aus)?gedruckt|abgelegt|archiviert|weitergeleitet|freigegeben|kopie"
    r"|received|rec'?d|rcvd|checked|reviewed|verified|booked|entered|processed|scanned|printed|filed|archived|copy"
)
_DATE = r"\d{1,4}\W{1,2}(?:\d\d?|[^\W\d]{3,9})\W{1,2}\d{2,4}|[^\W\d]{3,9}\.? \d\d?,? \d{4}"
_WHEN = rf"(?:(?:on|am|date|datum)\W*)?(?:(?:{_DATE})\W*)?(?:(?:um |at )?\d\d?:\d\d\W*\w*)?"
_STAMP_HEAD = re.compile(rf"(?i)\W*(?:date )?(?:{_HANDLED})\b\W*{_WHEN}(?: ?(?:by|von|durch|/) .{{1,25}})?")
_STAMP_DATE = re.compile(rf"(?i)(?=.*\d)\W*{_WHEN}")
_HANDLING = re.compile(rf"(?i)\b(?:{_HANDLED})\b")
_VOIDING = re.compile(
    r"(?i)cancel|void|withdrawn|supersed|replaced|obsolete|draft|correct|postpon|amend"
    r"|storn|ungültig|zurückgezogen|überholt|ersetzt|entwurf|korr|verschoben|geändert"
)
_WEB_ADDRESS = re.compile(r"(?:https?|file):/|about:blank")
_TIME = re.compile(r"\d\d?:\d\d")
_FAX = re.compile(r"(?i)fax|\+\d\d|\b[PS]\. ?\d|\b(?:page|seite) \d|\b0\d\d?/0\d")
_COOKIES = re.compile(r"(?:use|uses|verwende[nt]|nutz(?:en|t)|setz(?:en|t)) [Cc]ookies")
_BUTTONS = re.compile(r"(?i)(?:alle? )?(?:accept|agree|reject|decline|ok|akzeptieren|zustimmen|ablehnen)\b\D{0,50}$")
_BALLOON = re.compile(
    r"(?:Deleted|Gelöscht|Formatted|Formatiert|(?:Comment|Komment|Moved|Verschoben)[\w ()]{0,20} ?\[\w+]) ?:"
)
_MENU_WORDS = frozenset(
    "home markets trade trading clear clearing data rules support search find login about careers contact news "
    "startseite märkte handel daten regelwerke suche anmelden karriere kontakt produkte products services".split()
)
_SENTENCE_WORDS = frozenset("the of to for is in der die das für ist von".split())
# Fractions of the page.
_PRINTERS_MARGIN, _HEAD = 0.06, 0.15
_BALLOON_MARGIN = 0.62
_MOST_OVERPRINTED_WORDS, _MOST_REPEATS = 30, 400
_PALE, _NEARLY_WHITE = 140, 245


def set_aside(what: str, text: str) -> Doubt:
    """A warning where the text might bear on the notice."""
    has_figure = re.search(r"\d[.,:/ -]+\w+[.,/ -]+\d|\d[.,:]\d", text) and not _HANDLING.search(text)
    message = f"{what} was not read as part of the notice: {quoted(text)}."
    return Doubt("set_aside", "warning" if has_figure or _VOIDING.search(text) else "info", message)


def without_overprints(sheet: Sheet) -> None:
    """Takes out the level watermarks and stamps of a digital page, which have a colour or a size of their own."""
    styles: dict[tuple[Colour, int], list[Piece]] = defaultdict(list)
    last = None
    for piece in sheet.pieces:
        if last is None or piece.top != last.top or piece.bottom != last.bottom or piece.colour != last.colour:
            last, alike = piece, styles[piece.colour, round(piece.bottom - piece.top)]
        alike.append(piece)
    if not styles:
        return
    body_colour, body_size = max(styles, key=lambda style: len({piece.word.text for piece in styles[style]}))
    for (colour, size), pieces in styles.items():
        is_large = size > 1.5 * body_size
        if (colour == body_colour and not is_large) or not _says_little(pieces):
            continue
        is_watermark = is_large and _PALE < shade_of(colour) < _NEARLY_WHITE
        marks = {piece for piece in pieces if is_watermark and piece.middle > _HEAD * sheet.height}
        over = [piece for piece in pieces if any(_is_over(piece, other) for other in _level_with(piece, sheet))]
        kin = pieces if colour == body_colour else [piece for piece in sheet.pieces if piece.colour == colour]
        said = {piece.word.text for piece in over}
        marks.update(piece for piece in pieces if piece.word.text in said)
        marks.update(piece for piece in kin if any(abs(piece.middle - each.middle) < 4 * each.size for each in over))
        if marks and not marks.isdisjoint(sheet.pieces):
            _take_out([piece for piece in sheet.pieces if piece in marks], sheet)


def _says_little(pieces: list[Piece]) -> bool:
    """A watermark may be repeated all over the page."""
    return len(pieces) < _MOST_REPEATS and len({piece.word.text for piece in pieces}) <= _MOST_OVERPRINTED_WORDS


def _level_with(piece: Piece, sheet: Sheet) -> list[Piece]:
    top, bottom = piece.top, piece.bottom
    return [other for other in sheet.pieces if other.top < bottom and other.bottom > top]


def _is_over(piece: Piece, other: Piece) -> bool:
    if max(piece.size, other.size) > 1.4 * min(piece.size, other.size):
        return piece.size > other.size and overlap(piece.rect, other.rect, 0.45)
    return sum(piece.colour) > sum(other.colour) + 60 and overlap(piece.rect, other.rect)


def _take_out(marks: list[Piece], sheet: Sheet) -> None:
    text = text_of(marks)
    sheet.pieces = [piece for piece in sheet.pieces if piece not in marks]
    sheet.doubts.append(set_aside("A stamp or watermark", text))
    is_correction = re.search(r"\d", text) and not _HANDLING.search(text)
    for piece in sheet.pieces if is_correction else ():
        if any(mark.size < 1.6 * piece.size and overlap(piece.rect, mark.rect) for mark in marks):
            piece.doubt(Doubt("covered_text", "warning", f"{quoted(text)} is printed over this."))


def without_asides(rows: list[Row], sheet: Sheet) -> list[Row]:
    """Goes by wording and place, so that it serves scans too."""
    unwanted = {phrase for row in _printers_lines(rows, sheet.height) for phrase in row.phrases}
    for row in rows:
        if row.middle > 2 * _HEAD * sheet.height:
            break
        if _is_menu_bar(row):
            unwanted.update(row.phrases)
    phrases = [phrase for row in rows for phrase in row.phrases if len(phrase.pieces) < 9]
    unwanted.update(phrase for row in _cookie_banner(rows) for phrase in row.phrases)
    for balloon in _balloons(rows, sheet.width):
        unwanted.update(balloon)
        text = " ".join(phrase.text for phrase in balloon)
        kind, _, said = text.partition(":")
        if re.match("Deleted|Gelöscht", kind):
            sheet.doubts.append(replaced(said.strip()))
        elif re.match("Comment|Komment", kind):
            sheet.doubts.append(set_aside("A comment", said.strip()))
    for head in phrases:
        if head not in unwanted and _STAMP_HEAD.fullmatch(head.text) and (stamp := _stamp(head, phrases)):
            unwanted.update(stamp)
            sheet.doubts.append(set_aside("A stamp", " ".join(phrase.text for phrase in stamp)))
    return without(rows, unwanted)


def _balloons(rows: Sequence[Row], width: float) -> list[list[Phrase]]:
    """Word can print tracked changes and comments in a margin at the right."""
    margin = [phrase for row in rows for phrase in row.phrases if phrase.left > _BALLOON_MARGIN * width]
    balloons: list[list[Phrase]] = []
    for phrase in margin:
        last = balloons[-1][-1] if balloons else None
        if _BALLOON.match(phrase.text):
            balloons.append([phrase])
        elif last and phrase.middle - last.middle < 1.4 * last.size and phrase.left > balloons[-1][0].left - last.size:
            balloons[-1].append(phrase)
    return balloons


def _printers_lines(rows: Sequence[Row], height: float) -> list[Row]:
    """A browser prints the title and the day in one margin and the address in the other; a fax adds a line on top."""
    outermost = [*rows[:1], *rows[1:][-1:]]
    texts = {row: text_of(row.pieces) for row in outermost if abs(row.middle / height - 0.5) > 0.5 - _PRINTERS_MARGIN}
    has_count = any(re.search(r"\d ?(?:/|of|von) ?\d+(?: |$)", text) or _TIME.search(text) for text in texts.values())
    if has_count and any(_WEB_ADDRESS.search(text) for text in texts.values()):
        signs = (_WEB_ADDRESS, _TIME, re.compile(rf"{_DATE}|\d ?(?:/|of|von) ?\d"))
        return [row for row, text in texts.items() if any(sign.search(text) for sign in signs)]
    return [row for row, text in texts.items() if _TIME.search(text) and _FAX.search(text) and re.search(_DATE, text)]


def _cookie_banner(rows: Sequence[Row]) -> list[Row]:
    """A paragraph on cookies, and the row of buttons below it."""
    banner: list[Row] = []
    if not any("ookies" in phrase.text for row in rows for phrase in row.phrases):
        return banner
    for above, row in zip([None, *rows], rows, strict=False):
        text = text_of(row.pieces)
        follows = bool(banner) and banner[-1] is above
        is_close = follows and pitch_between(banner[-1], row) < 1.4 and len(banner) < 4
        goes_on = is_close and not (last := text_of(banner[-1].pieces)).endswith(".") and not _BUTTONS.match(last)
        if goes_on or _COOKIES.search(text) or (follows and _BUTTONS.match(text)):
            banner.append(row)
    return banner


def _is_menu_bar(row: Row) -> bool:
    words = " ".join([phrase.text for phrase in row.phrases]).lower().split()
    if len(_MENU_WORDS.intersection(words)) < max(4, len(words) / 2):
        return False
    return _SENTENCE_WORDS.isdisjoint(words) and not re.search(r"[\d:,]", "".join(words))


def _stamp(head: Phrase, phrases: Sequence[Phrase]) -> list[Phrase]:
    """The head with its date and the department's name. Without one date it may be a table's heading."""
    stamp = [head]
    for phrase in sorted(phrases, key=lambda phrase: abs(phrase.middle - head.middle)):
        size = max(head.size, phrase.size)
        is_near = any(abs(phrase.middle - line.middle) < 2 * size for line in stamp)
        if phrase is head or not is_near or len(stamp) > 4:
            continue
        is_beside = abs(phrase.middle - head.middle) < size / 2 and 0 < phrase.left - head.right < 3 * size
        is_centred = abs(phrase.left + phrase.right - head.left - head.right) < 2 * size
        is_same_ink = phrase.pieces[0].colour == head.pieces[0].colour and len(set(head.pieces[0].colour)) > 1
        if _STAMP_DATE.fullmatch(phrase.text):
            belongs = is_beside or (phrase.left < head.right and head.left < phrase.right)
        else:
            is_name = len(phrase.pieces) < 4 and not re.search(r"\d|:", phrase.text)
            belongs = is_name and ((is_centred and abs(phrase.left - head.left) > 1) or is_same_ink)
        if belongs:
            stamp.append(phrase)
    dates = sum(bool(re.search(_DATE, phrase.text)) for phrase in stamp)
    return sorted(stamp, key=lambda phrase: phrase.middle) if dates == 1 else []

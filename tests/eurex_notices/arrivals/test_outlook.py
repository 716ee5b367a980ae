"""A mail loses nothing: its rich text, its code pages, and the names of what is encrypted."""

import pytest
from compressed_rtf import compress
from PIL import Image, ImageDraw

from extract.errors import UnreadableFileError
from tests.eurex_notices.arrivals.packing import DIVIDEND, WEB_PAGE, Ansi, companies, mail, message, outlook, read
from tests.extract.making import saved
from tests.extract.word_files import docx, paragraph

RTF_BODY, BODY, CODE_PAGE, INTERNET_CODE_PAGE = 0x1009, 0x1000, 0x3FFD, 0x3FDE
NOTICE = {"n.txt": DIVIDEND.encode()}


def dividends(contents):
    return [str(notice.terms.special_dividend.amount) for notice in contents.every()]


@pytest.mark.parametrize("plain", [None, "Nordwerk AG will pay a special dividend of EUR 1.50 1.75 per share."])
def test_rich_text_that_corrects_the_attached_notice_is_kept(tmp_path, plain):
    rich = rb"{\rtf1 Nordwerk AG will pay a special dividend of EUR {\strike 1.50} 1.75 per share.}"
    contents = read(tmp_path, outlook(plain, NOTICE, more={RTF_BODY: compress(rich)}))
    assert dividends(contents) == ["1.50", "1.75"]
    [said] = [finding for finding in contents.every()[1].findings if finding.code == "struck_text"]
    assert (said.path, said.severity) == ("/terms/special_dividend", "info")


def test_damaged_rich_text_is_named_beside_the_notice(tmp_path):
    first = read(tmp_path, outlook(None, NOTICE, more={RTF_BODY: compress(rb"{\rtf1 Text}")[:-3]})).first()
    assert (first.findings[0].code, "rich text" in first.findings[0].message) == ("member_unread", True)


@pytest.mark.parametrize(
    ("name", "encoding", "pages"),
    [
        ("Müller", "cp1252", {INTERNET_CODE_PAGE: 65001}),
        ("Müller", "utf-8", {INTERNET_CODE_PAGE: 65001}),
        ("Müller", "cp1252", {INTERNET_CODE_PAGE: 20127, CODE_PAGE: 1252}),
        ("Müller", "cp1252", {INTERNET_CODE_PAGE: 0, CODE_PAGE: 0}),
        ("Łódzkie", "cp1250", {INTERNET_CODE_PAGE: 65001, CODE_PAGE: 1250}),
    ],
)
def test_code_pages(tmp_path, name, encoding, pages):
    body = Ansi(WEB_PAGE.replace("Lindauer", name).encode(encoding) + b"\0")
    assert companies(read(tmp_path, outlook(None, more={BODY: body, **pages}))) == [f"{name} Glas AG"]


def test_an_attached_text_is_read_in_its_charset(tmp_path):
    letter = message()
    letter.add_attachment(WEB_PAGE.replace("Lindauer", "Łódzkie"), charset="iso-8859-2", filename="n.txt")
    assert companies(read(tmp_path, letter.as_bytes())) == ["Łódzkie Glas AG"]


def test_an_attached_word_file_is_read(tmp_path):
    attached = docx("".join(map(paragraph, WEB_PAGE.splitlines())))
    assert companies(read(tmp_path, mail(files={"n.docx": attached}))) == ["Lindauer Glas AG"]


ENCRYPTED = {
    "smime.p7m": b"\x30\x80" + bytes(50),
    "message.rpmsg": bytes(50),
    "n.pdf.asc": b"-----BEGIN PGP MESSAGE-----\n\nhQEMA\n",
    "book.xlsx": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
}


@pytest.mark.parametrize("pack", [mail, outlook])
@pytest.mark.parametrize("name", ENCRYPTED)
def test_what_is_encrypted_is_named_as_such(tmp_path, pack, name):
    with pytest.raises(UnreadableFileError, match=f"{name}: .*encrypted"):
        read(tmp_path, pack(files={name: ENCRYPTED[name]})).first()


def banner(kind):
    picture = Image.effect_noise((900, 200), 4).point(lambda shade: shade + 110)
    ImageDraw.Draw(picture).text((40, 80), "Meet Eurex at our summer forum", font_size=36)
    return saved([picture], kind)


@pytest.mark.parametrize("kind", ["PNG", "BMP"])
def test_a_banner_changes_nothing(tmp_path, kind):
    files = {f"banner.{kind}": banner(kind)}
    assert dividends(read(tmp_path, mail(WEB_PAGE, files))) == ["0.80"]
    assert read(tmp_path, mail(files=files)).first().kind == "other"

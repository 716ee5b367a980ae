"""Notices, and the mails, archives and merged files that they come in."""

import io
import struct
import zipfile
from email.message import EmailMessage

from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.canvas import Canvas

from eurex_notices.arrivals import contents_of


def form(company, isin, code, action, prose, *, number="", issued="12 May 2025", effective="02 June 2025"):
    return f"""Corporate Action Information {number}

Issue Date: {issued}
Effective Date: {effective}
Contact: Derivatives Trading Operations

Corporate Action\t{action}
Company\t{company}
ISIN\t{isin}
Rules & Regulations\tContract Specifications, section(s) 1.6.7 (2)
Options contracts on stocks\t{code}

{prose}

The contracts will be adjusted by means of the R-factor method.
"""


def dividend(amount="1.50", **head):
    prose = f"The company Nordwerk AG will pay a special dividend of EUR {amount} per share."
    return form("Nordwerk AG", "DE000NWK1003", "NWK", "Special Dividend", prose, **head)


DIVIDEND = dividend()
SPLIT = form("Hafenbau SE", "DE000HFB2001", "HFB", "Stock Split", "Hafenbau SE will split its shares in the ratio 4:1.")
WEB_PAGE = """Corporate actions
Jun 12, 2025

Lindauer Glas AG: Special Dividend

The company Lindauer Glas AG will pay a special dividend of EUR 0.80 per share.

The contracts named above will be adjusted by means of the R-factor method.
"""
RESULT = """Corporate actions
Jun 02, 2025

Nordwerk AG: Special Dividend

The company Nordwerk AG pays a special dividend of EUR 1.50 per share.

Adjustment result:

Closing Price: EUR 60.00
R-Factor: 0.97500000
"""
COVER_NOTE = "Dear all,\n\nplease see the notice, and check our positions by 30 May 2025.\n\nKind regards\nSettlements"


def read(tmp_path, data, name="file"):
    (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return contents_of(tmp_path / name)


def companies(contents):
    return [part.notice.company for part in contents.parts]


def values(notice):
    return notice.model_dump(exclude={"evidence", "findings", "unread", "sentences"})


def pdf(*pages, **settings):
    output = io.BytesIO()
    canvas = Canvas(output, invariant=True, **settings)
    for text in pages:
        canvas.setFont("Helvetica", 10)
        height = 790
        for paragraph in text.splitlines():
            *label, value = paragraph.split("\t")
            canvas.drawString(60, height, "".join(label))
            for line in simpleSplit(value, "Helvetica", 10, 470) or [""]:
                canvas.drawString(230 if label else 60, height, line)
                height -= 14
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return output.getvalue()


def message(body=COVER_NOTE, files=None, *, subject="FW: Eurex", html=None):
    letter = EmailMessage()
    letter["From"], letter["To"], letter["Subject"] = "desk@bank.example", "ops@bank.example", subject
    letter["Date"] = "Tue, 13 May 2025 08:15:00 +0200"
    letter.set_content(body)
    if html:
        letter.add_alternative(html, subtype="html")
    for name, data in (files or {}).items():
        kind = {} if isinstance(data, EmailMessage) else {"maintype": "application", "subtype": "octet-stream"}
        letter.add_attachment(data, filename=name, **kind)
    return letter


def mail(*arguments, **named):
    return message(*arguments, **named).as_bytes()


def outlook_message(body=COVER_NOTE, files=None, *, subject="FW: Eurex", html=None, header=24, more=None):
    """The storages and streams of a .msg. One among `files` is an embedded mail. `more` are further properties."""
    storage = _properties(header, {0x0037: subject, 0x1000: body, 0x1013: html, 0x0C1A: "Settlements"} | (more or {}))
    for index, (name, data) in enumerate((files or {}).items()):
        is_mail = isinstance(data, dict)
        attachment = _properties(8, {0x3707: name, 0x3701: None if is_mail else data})
        storage[f"__attach_version1.0_#{index:08X}"] = attachment | ({"__substg1.0_3701000D": data} if is_mail else {})
    return storage


def outlook(*arguments, **named):
    return compound_file(outlook_message(*arguments, **named, header=32))


class Ansi(bytes):
    """A string property in a code page."""


def _properties(header, properties):
    streams, table = {}, bytes(header)
    for number, value in properties.items():
        if isinstance(value, int):
            table += struct.pack("<HHIQ", 0x0003, number, 6, value)
        elif value is not None:
            kind = 0x001F if isinstance(value, str) else 0x001E if isinstance(value, Ansi) else 0x0102
            data = value.encode("utf-16-le") if isinstance(value, str) else value
            streams[f"__substg1.0_{number:04X}{kind:04X}"] = data
            table += struct.pack("<HHIQ", kind, number, 6, len(data))
    return streams | {"__properties_version1.0": table}


_END, _FREE, _FAT_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


class _Sectors:
    def __init__(self, size):
        self.size, self.data, self.table = size, b"", []

    def add(self, data):
        first, count = len(self.table), -(-len(data) // self.size)
        self.data += data.ljust(count * self.size, b"\0")
        self.table += [*range(first + 1, first + count), _END] if count else []
        return first  # Even of an empty stream, as some programs wrongly do.

    def packed_table(self):
        return struct.pack(f"<{len(self.table)}I", *self.table).ljust(-(-len(self.table) // 128) * 512, b"\xff")


def compound_file(root):
    """MS-CFB version 3, with each storage's children as one chain of right siblings."""
    large, small = _Sectors(512), _Sectors(64)
    entries = [{"name": "Root Entry", "kind": 5}]

    def add_children(parent, storage):
        link = parent, "child"
        for name in sorted(storage, key=lambda name: (len(name), name.upper())):
            link[0][link[1]] = len(entries)
            content = storage[name]
            entries.append(entry := {"name": name, "kind": 1 if isinstance(content, dict) else 2})
            if isinstance(content, dict):
                add_children(entry, content)
            else:
                entry |= {"start": (small if len(content) < 4096 else large).add(content), "size": len(content)}
            link = entry, "right"

    add_children(entries[0], root)
    entries[0] |= {"start": large.add(small.data), "size": len(small.data)}
    small_table = large.add(small.packed_table())
    directory = large.add(b"".join(_directory_entry(**entry) for entry in entries))
    tables = range(len(large.table), len(large.table) + len(large.table) // 127 + 1)
    large.table += [_FAT_SECTOR] * len(tables)
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<8I", len(tables), directory, 0, 4096, small_table, -(-len(small.table) // 128), _END, 0)
    return (header + struct.pack(f"<{len(tables)}I", *tables)).ljust(512, b"\xff") + large.data + large.packed_table()


def _directory_entry(name, kind, right=_FREE, child=_FREE, start=0, size=0):
    encoded = name.encode("utf-16-le")
    return struct.pack("<64sHBB3I36xIQ", encoded, len(encoded) + 2, kind, 1, _FREE, right, child, start, size)

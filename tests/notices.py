"""Small notices for tests, and the project's fixtures."""

import json
from pathlib import Path

from eurex_notices.reading import parse_document
from extract.document import Document
from normalize.schema import ABOUT_THE_READING

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
FIXTURES = sorted((ROOT / "fixtures").rglob("*.txt"))
OLD_ISIN, NEW_ISIN, FUTURE_ISIN = "DE000A1K0235", "DE000A3H2200", "DE000A2BM1C0"

_FORMS = {
    "en": (
        "Corporate Action Information\n\nIssue Date: 03 March 2025\nEffective Date: {effective}\n\n"
        "Corporate Action\t{action}\nCompany\tVelden Werke AG\nISIN\t{isin}\n"
        "Rules & Regulations\tContract Specifications, section(s) 1.6.7 (5), 2.6.10.1 (5)\n"
        "Options contracts on stocks\t{options}\nFutures contracts on stocks\tVLDF\n\n{body}\n"
    ),
    "de": (
        "Kapitalmaßnahmeinformation\n\nAusstellungsdatum: 03. März 2025\nWirksamkeitsdatum: {effective}\n\n"
        "Kapitalmaßnahme\t{action}\nGesellschaft\tVelden Werke AG\nISIN\t{isin}\n"
        "Regelwerk\tKontraktspezifikationen für die Eurex, Ziffer(n) 1.6.7 (5), 2.6.10.1 (5)\n"
        "Optionskontrakt auf Aktien\t{options}\nFutures-Kontrakt auf Aktien\tVLDF\n\n{body}\n"
    ),
}


def form_text(action, body, language="en", effective="17.03.2025", isin=OLD_ISIN, options="VLD"):
    return _FORMS[language].format(action=action, body=body, effective=effective, isin=isin, options=options)


def read(text):
    return parse_document(Document(text))


def form(*args, **kwargs):
    return read(form_text(*args, **kwargs))


def doubts(notice):
    """The paths that a reviewer is asked to look at."""
    return {finding.path for finding in notice.findings if finding.severity != "info"}


def values(notice):
    return json.loads(notice.model_dump_json(exclude=ABOUT_THE_READING))

"""`--quick` leaves out the files that need a browser, a server, OCR, the corpus or many generated cases."""

from pathlib import Path

TESTS = Path(__file__).parent
SLOW = {
    "docs": "walkthrough walkthrough_browser",
    "engine": "corpus",
    "engine/applying": "properties",
    "eurex_notices": "any_text corpus installed",
    "eurex_notices/arrivals": "hostile parting",
    "eurex_notices/books": "limits reading",
    "eurex_notices/cli": "parse",
    "eurex_notices/desk": """access alerts api breaks browser browser_review browser_screens commands correcting crashes
        day_browser due homes inbox learning outbox queue releases sentences standing_book teamwork year""",
    "extract": "corpus text_forms",
    "extract/layout": "word_layouts",
    "extract/mentions": "whole_rows",
    "extract/ocr": "scans",
    "normalize": "accounting",
    "normalize/values": "isin ocr_damage",
}
SLOW_FILES = {TESTS / folder / f"test_{name}.py" for folder, names in SLOW.items() for name in names.split()}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow test files, unless they are named")


def pytest_ignore_collect(collection_path, config):
    return True if config.getoption("quick") and collection_path in SLOW_FILES else None

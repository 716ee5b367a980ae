"""No link or anchor of the manual is dead, and no page or picture is out of reach."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCE = ("engine", "eurex_notices", "extract", "normalize", "scripts")


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them of the headings."""
    found, parsed = set(), tokens(page)
    for index, token in enumerate(parsed):
        if token.type == "heading_open":
            words = "".join(child.content for child in parsed[index + 1].children)
            anchor = stem = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
            repeats = 0
            while anchor in found:
                repeats += 1
                anchor = f"{stem}-{repeats}"
            found.add(anchor)
    return found


def links(page):
    """Each link within the project: as written, its file and its anchor."""
    for child in (child for token in tokens(page) for child in token.children or ()):
        if (written := child.attrGet("href") or child.attrGet("src")) and not (url := urlsplit(written)).scheme:
            yield written, (page.parent / unquote(url.path)).resolve() if url.path else page, unquote(url.fragment)


def leads_somewhere(target, anchor):
    return target.exists() and (not anchor or anchor in anchors(target))


def dead_links(page):
    return [written for written, target, anchor in links(page) if not leads_somewhere(target, anchor)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_dead(page):
    assert dead_links(page) == []


def test_a_dead_link_is_noticed(tmp_path):
    (tmp_path / "other.md").write_text("# The book's `date`\n\n```sh\n# comment\n```\n")
    (tmp_path / "page.md").write_text(
        "# Top\n[a](other.md#the-books-date) [b](other.md#comment) [c](#top) [d](#end)\n\n"
        "| x |\n|---|\n| ![e](gone.png) |\n"
    )
    assert dead_links(tmp_path / "page.md") == ["other.md#comment", "#end", "gone.png"]


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(PAGES[1:]) <= {target for _, target, _ in links(PAGES[0])}
    assert set((ROOT / "docs/images").iterdir()) <= {target for page in PAGES for _, target, _ in links(page)}


def test_the_pages_that_the_source_names_exist():
    files = [
        path
        for folder in SOURCE
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and path.suffix in ("", ".py", ".toml", ".html", ".js")
    ]
    named = {match for path in files for match in re.findall(r"(docs/[\w/-]+\.md)#?([\w-]*)", path.read_text("utf-8"))}
    assert named
    assert [(name, anchor) for name, anchor in named if not leads_somewhere(ROOT / name, anchor)] == []

"""axe on the page that Chromium shows."""

from axe_playwright_python.sync_playwright import Axe

_GRAVE = ("serious", "critical")


def grave_violations(page):
    """In both colour schemes, one line for each rule that is broken."""
    found = []
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        for violation in Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]:
            if violation["impact"] in _GRAVE:
                nodes = [f"{node['target']} {node['failureSummary'][-170:]}" for node in violation["nodes"][:4]]
                found.append(f"{page.url} {scheme} {violation['id']}: {nodes}")
    return found

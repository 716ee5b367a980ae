from tests.docs.transcript import WALKTHROUGH, with_present_output


def test_the_commands_print_what_the_page_shows():
    page = WALKTHROUGH.read_text("utf-8")
    assert with_present_output(page) == page, "If the change is meant, run python -m tests.docs.transcript"


def test_output_that_is_out_of_date_is_noticed():
    page = "```console\n$ eurex-notices --version | \\\n    cut -c1-5\n{}\n```\n"
    assert with_present_output(page.format("stale")) == page.format("eurex")

"""Findings on what a file holds, and on how well its pages could be read."""

from normalize.findings.entry import Entry

ENTRIES = (
    Entry(
        "several_notices",
        "The file holds more than one notice, and only the first is given.",
        "Run `parse --split` to get each.",
        at_desk="Look for the file's other notices in the queue.",
    ),
    Entry(
        "several_versions",
        "The file holds versions of one notice that differ in this value.",
        "Look up which version is the latest, and enter its value.",
    ),
    Entry(
        "member_unread",
        "An attachment of a mail, or a file in an archive, could not be read.",
        "Open it yourself. If it is a notice, save it as a PDF and give that.",
    ),
    Entry("passed_over", "Attachments that are no notice, such as logos, were left out."),
    Entry(
        "page_unread",
        "A page is illegible, or took too long to read.",
        "Scan the page again, upright and at 300 dpi, or get Eurex's own PDF.",
        at_desk="Read it again. If that fails, enter the page's values and vouch for it, or upload a better copy.",
    ),
    Entry(
        "unread_print",
        "A line or a picture has print that could not be read.",
        "Look at that part of the page, and enter any value that is missing.",
    ),
    Entry(
        "struck_text",
        "Text is struck out, and was left out.",
        "Look at the page, and enter the value that replaces it, if any does.",
    ),
    Entry(
        "pen_mark",
        "A line, tick, stamp or blot touches a value.",
        "Correct the value if the mark hides or changes it, or get a clean copy.",
    ),
    Entry(
        "covered_text",
        "The file holds other text than the page shows.",
        "Make sure that the text shown is Eurex's. If in doubt, fetch the notice from Eurex again.",
    ),
    Entry(
        "added_text",
        "A value stands in a note or a stamp, or someone has drawn over it.",
        "Make sure that the value is Eurex's. If in doubt, fetch the notice from Eurex again.",
    ),
    Entry(
        "set_aside",
        "A stamp, watermark, comment or menu was left out. It is a warning if it has a figure, or a word such as "
        '"cancelled".',
        "Read what was left out. If it changes a value or calls the event off, enter that.",
    ),
    Entry(
        "damaged_text",
        "The file's text is damaged, and the word could not be read from the page instead.",
        "Type the word as the page shows it.",
    ),
    Entry("repaired_text", "A damaged word was put right, or read again from the page."),
    Entry(
        "unsure_word",
        "A scanned word is faint, lies under a stroke, or reads in several ways.",
        "Compare the spelling with the page, and correct it if it differs.",
    ),
    Entry(
        "ocr_disputed",
        "Two readings of a scanned figure, code or name differ.",
        "Zoom in on the page, and take the reading that it shows.",
    ),
    Entry(
        "cut_short",
        "A scanned figure, code or name may have lost characters.",
        "If the page shows more, enter the whole value. If it is unclear too, get a better copy.",
    ),
    Entry(
        "unknown_key",
        "A Notice given as JSON has a field that does not exist, which is ignored.",
        "Correct the field's name. `eurex-notices schema` lists them all.",
        at_desk="Correct the field's name in the JSON file, and give it again.",
    ),
)

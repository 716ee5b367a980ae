"""A scan's own pixels are taken only where they are what the page shows."""

import numpy as np
import pypdfium2 as pdfium
import pytest

from extract.pdf.frame import Frame
from extract.pdf.scans import own_pixels
from tests.extract.making import handmade, stream, text_at

WIDTH, HEIGHT = 595, 842
PIXELS = np.full((HEIGHT, WIDTH), 235, np.uint8)
PIXELS[100:140, 60:300] = 20
# Hides as much as one small digit.
MASK = np.full_like(PIXELS, 255)
MASK[110:120, 100:107] = 0
DRAWN = f"{WIDTH} 0 0 {HEIGHT} 0 0 cm /I Do"
LAYERS = "/OCProperties<</OCGs[8 0 R]/D<</OFF[8 0 R]>>>>"


def picture(pixels, entries="", colours="/DeviceGray", bits=8):
    kind = f"/Subtype/Image/Width {WIDTH}/Height {HEIGHT}/ColorSpace{colours}/BitsPerComponent {bits}"
    return stream(pixels.tobytes().decode("latin-1"), kind + entries)


def frame_of(content=DRAWN, scan=None, **settings):
    resources = "/XObject<</I 6 0 R>>/ExtGState<</Faint<</ca 0.5>>>>"
    objects = scan or picture(PIXELS), picture(MASK), "<</Type/OCG/Name(draft)>>"
    return Frame(pdfium.PdfDocument(handmade(content, *objects, resources=resources, **settings))[0])


STORED = {
    "grey": picture(PIXELS),
    "colour": picture(np.dstack([PIXELS, PIXELS, PIXELS // 2]), colours="/DeviceRGB"),
    "black and white": picture(np.packbits(PIXELS > 128, axis=1), bits=1),
    "stored inverted": picture(255 - PIXELS, "/Decode[1 0]"),
    "palette": picture((PIXELS < 128).astype(np.uint8), colours="[/Indexed/DeviceGray 1<EB14>]"),
}


@pytest.mark.parametrize("kind", STORED)
def test_they_are_what_drawing_gives(kind):
    frame = frame_of(scan=STORED[kind])
    assert np.allclose(np.asarray(own_pixels(frame, 1)), np.asarray(frame.draw(1)), rtol=0, atol=2)


SHOWN_OTHERWISE = {
    "masked": {"scan": picture(PIXELS, "/SMask 7 0 R")},
    "a colour left out": {"scan": picture(PIXELS, "/Mask[0 40]")},
    "in a layer that is off": {"scan": picture(PIXELS, "/OC 8 0 R"), "catalog": LAYERS},
    "clipped": {"content": f"0 0 595 720 re W n {DRAWN}"},
    "faint": {"content": f"/Faint gs {DRAWN}"},
    "mirrored": {"content": f"-1 0 0 1 {WIDTH} 0 cm {DRAWN}"},
    "shifted": {"content": f"1 0 0 1 30 0 cm {DRAWN}"},
    "turned": {"page": "/Rotate 180"},
    "cropped": {"page": "/CropBox[0 0 595 700]"},
    "covered": {"content": f"q {DRAWN} Q 1 g 60 700 50 50 re f"},
    "no picture": {"content": text_at(60, 700, "Ex date")},
}


@pytest.mark.parametrize("kind", SHOWN_OTHERWISE)
def test_a_page_that_shows_something_else_is_left_to_be_drawn(kind):
    assert own_pixels(frame_of(**SHOWN_OTHERWISE[kind]), 1) is None


def test_another_resolution_is_left_to_be_drawn():
    assert own_pixels(frame_of(), 2) is None

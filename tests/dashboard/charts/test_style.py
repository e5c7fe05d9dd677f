import pytest

from dashboard.charts.gantt.bars import FADING
from dashboard.charts.style import DARK, LIGHT, PALETTE, blend, contrast, plain, text_colour_on

READABLE = 4.5  # the Web Content Accessibility Guidelines' least contrast for small text


def test_contrast_spans_1_to_21():
    assert contrast("#000000", "#FFFFFF") == pytest.approx(21)
    assert contrast("#0072B2", "#0072B2") == 1


def test_labels_are_readable_on_every_job_colour():
    assert len(set(PALETTE)) == len(PALETTE)
    assert min(contrast(text_colour_on(colour), colour) for colour in PALETTE) >= READABLE


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_text_is_readable_in_both_themes(theme):
    for colour in theme.text, theme.muted, theme.alert:
        assert contrast(colour, theme.background) >= READABLE


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_labels_are_readable_on_faded_bars(theme):
    faded = (blend(colour, theme.faded, FADING) for colour in PALETTE)
    assert min(contrast(theme.muted, colour) for colour in faded) >= READABLE


def test_a_long_name_keeps_both_ends():
    assert plain("Horizontal machining centre 12", 15) == "Horizonta…re 12"

"""A letter that the usual font lacks is drawn from another."""

from matplotlib.text import Text

from reports.render.document import Bars
from reports.render.figures import draw
from reports.render.fonts import fonts_for

RARE = "ᶁ"
"""DejaVu Sans lacks this letter, as it lacks Chinese, and another font that comes with Matplotlib has it."""


def test_usual_letters_keep_the_usual_font():
    assert fonts_for("β ≥ 3,8 γ ção\n") == (["DejaVu Sans"], "")


def test_a_figure_takes_a_font_that_has_its_letters():
    families, lacking = fonts_for(RARE)
    assert (len(families), lacking) == (2, "")
    canvas = draw(Bars(name="bars", title="Title", categories=[RARE], series={"β": [3.0]}, y_title="β"))
    (label,) = (text for text in canvas.findobj(Text) if text.get_text() == RARE and text.get_visible())
    assert label.get_fontfamily() == families

"""A matplotlib figure as a file's content. No pyplot, so no window opens and no global state changes."""

import io
import warnings

from matplotlib import rc_context
from matplotlib.figure import Figure

from reference.problems import unknown_name

# Without dates and random ids, one chart always gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None, "Type": None, "Format": None},
    "png": {},
    "pdf": {"CreationDate": None},
}


def rendered(figure: Figure, format: str) -> bytes:
    if format not in _METADATA:
        raise unknown_name("picture format", format, _METADATA)
    content = io.BytesIO()
    settings = rc_context({"svg.fonttype": "none", "svg.hashsalt": "schedcheck"})
    with settings, warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        figure.savefig(content, format=format, dpi=130, metadata=_METADATA[format])
    # matplotlib warns for each letter, also in SVG, where the viewer's fonts draw them.
    others = [each.message for each in caught if not str(each.message).startswith("Glyph ")]
    if len(others) < len(caught) and format != "svg":
        others.append("the font lacks some letters of the names, which show as boxes; SVG keeps them")
    for message in others:
        warnings.warn(message, stacklevel=2)
    return content.getvalue()


def inline_svg(figure: Figure) -> str:
    """The <svg> element alone, for a page or a notebook. Its text is escaped."""
    document = rendered(figure, "svg").decode()
    return document[document.index("<svg") :]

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
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "schedcheck"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=format, dpi=130, metadata=_METADATA[format])
    return content.getvalue()


def inline_svg(figure: Figure) -> str:
    """The <svg> element alone, for a page or a notebook. Its text is escaped."""
    document = rendered(figure, "svg").decode()
    return document[document.index("<svg") :]

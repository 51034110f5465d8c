"""What the report's figures share: their size, and their way into the page."""

import base64
import io

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

PAGE_IN = 7.1
"""The width of A4 within its margins."""
FONT_PT = 8


def encoded(figure: Figure, dpi: int) -> str:
    """Return the figure as a PNG in base 64."""
    figure.set_dpi(dpi)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    data = io.BytesIO()
    Image.frombytes("RGBA", size, pixels).convert("RGB").save(data, "png", compress_level=3)
    return base64.b64encode(data.getvalue()).decode()

"""Put the page together: its HTML, its script, Plotly and the data."""

from __future__ import annotations

import html
import json
import re
from importlib import resources
from typing import Any

from mocd_plugin.system.extras import require


class Page:
    """A self-contained HTML page. A notebook displays it, and `html` is its text."""

    def __init__(self, title: str, content: dict[str, Any]) -> None:
        folder = resources.files("mocd_plugin.front.explore")
        parts = {
            "title": html.escape(title),
            # "<" is the only character that could end a script element.
            "content": json.dumps(content, allow_nan=False).replace("<", "\\u003c"),
            "plotly": require("plotly.offline", "explore").get_plotlyjs(),
            "script": (folder / "page.js").read_text(encoding="utf-8"),
        }
        template = (folder / "page.html").read_text(encoding="utf-8")
        self.html: str = re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], template)

    def _repr_html_(self) -> str:
        """In a frame, so that the page's styles and names stay apart from the notebook's."""
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts" '
            'style="width: 100%; height: 900px; border: 0"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page: {len(self.html) / 1e6:.1f} MB of HTML>"

"""Gives the pages' template its script and theme. Jupyter runs this, with its settings in `c`."""

import runpy
from pathlib import Path

if (settings := globals().get("c")) is not None:
    # An import would load the whole package, and pandas with it, into the server.
    assets = runpy.run_path(str(Path(__file__).resolve().parents[2] / "assets.py"))
    script = assets["asset"]("progress.js") + assets["linked"]("carry")
    theme = assets["asset"]("theme.css")
    settings.VoilaConfiguration.resources = {"udea_script": script, "udea_theme": theme}

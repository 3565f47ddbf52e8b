"""Run the notebooks, and store the outputs that the tests compare. Read the diff afterwards."""

import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[1] / "notebooks"
os.environ["TQDM_DISABLE"] = "1"  # Whether a progress bar shows depends on the machine.

for path in [Path(name) for name in sys.argv[1:]] or sorted(FOLDER.glob("*.ipynb")):
    book = nbformat.read(path, 4)
    NotebookClient(book, record_timing=False, store_widget_state=False).execute(cwd=FOLDER)
    book.metadata.pop("language_info", None)
    for cell in book.cells:
        for output in cell.get("outputs", []):
            forms = output.get("data", {})
            # A stored widget with no kernel behind it would open as "model not found".
            forms.pop("application/vnd.jupyter.widget-view+json", None)
            if "image/png" in forms:  # With the widget gone, a still picture need not hide.
                forms.pop("text/html", None)
    nbformat.write(book, path)

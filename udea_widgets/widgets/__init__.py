"""The widgets: one state, the session behind it, its views, and the parts that they are made of."""

import ipywidgets

if int(ipywidgets.__version__.partition(".")[0]) < 8:
    raise ImportError(
        f"The widgets need ipywidgets 8, and this Python has {ipywidgets.__version__}. Run "
        '`pip install "ipywidgets>=8.1,<9"`, restart the kernel and reload the page. Google Colab '
        "does not support ipywidgets 8, so use JupyterLab, Notebook 7 or Binder instead. "
        "Model, read and save work without the widgets."
    )

from .parts import still

still.register()

import runpy

import ipywidgets
import pytest

from udea_widgets import widgets


def test_ipywidgets_7_is_refused_with_the_cure(monkeypatch):
    monkeypatch.setattr(ipywidgets, "__version__", "7.7.1")
    # Run outside its package, the file would fail in other words at its first relative import.
    with pytest.raises(ImportError, match=r"need ipywidgets 8.* has 7\.7\.1.*pip install.*Colab"):
        runpy.run_path(widgets.__file__)

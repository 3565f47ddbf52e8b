"""The control that chooses the focus unit."""

import ipywidgets as w

from ...errors import unknown
from ..runtime.layout import control, offer, show
from ..runtime.view import View
from ..session import MANY_UNITS, Session


class UnitPicker(View):
    """A list of the units or, where there are too many for one, a box to type a name in."""

    def __init__(self, session: Session) -> None:
        self._list = control(w.Dropdown, "Unit")
        self._search = control(w.Text, "Unit", 230, continuous_update=False)
        super().__init__(session, [self._list, self._search])
        self.add_class("udea-focus")
        self._on(self._list, session.click)
        self._on(self._search, self._find)
        self._refresh()

    def _draw(self) -> None:
        setting = self._session.view_settings
        is_listed = len(setting.data) <= MANY_UNITS
        show(self._list, is_listed)
        show(self._search, not is_listed)
        if not is_listed:
            self._search.value = setting.name
        elif self._changed("units", setting.analysis):
            rows = range(len(setting.data))
            offer(self._list, zip(setting.data.names(rows), rows, strict=True), setting.row)
        else:
            self._list.value = setting.row

    def _find(self, typed: str) -> None:
        data = self._session.snapshot.data
        names = data.names(range(len(data)))
        folded = [name.casefold() for name in names]
        for wanted in (typed.strip().casefold(), f"unit {typed.strip()}"):
            if wanted in folded:
                self._session.click(folded.index(wanted))
                return
        raise unknown("unit", typed, names)

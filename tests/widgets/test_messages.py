"""On screen, a message names the control to use, and a button applies its cure."""

import ast
import html
import pickle
import re
import warnings
from pathlib import Path

import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, find, open_tab, press, upload, words
from udea_widgets.errors import Message, SuggestedFix
from udea_widgets.reading.assignment import with_guessed_roles
from udea_widgets.reading.draft import Draft
from udea_widgets.reading.options import ReadOptions
from udea_widgets.reading.redrafting import with_stated_errors
from udea_widgets.reading.source import Source
from udea_widgets.scene.text import controls

SHOPS = "Shop,Staff (input),Sales (output)\nP,2,4\nQ,4,6\nR,5,3\n"
ROLES = "Staff (input)", "Sales (output)"
PYTHON = re.compile(r"\b[a-z_]+=|\w\(\)|\b(True|False|None|Ellipsis)\b|udea\.|\{['\"]")
SAMPLES = Path(__file__).parents[1] / "samples"
FILES = [p for name in ("files", "real-files") for p in sorted((SAMPLES / name).glob("*.[!m]*"))]


def on_screen(app):
    return html.unescape(re.sub("(?s)<style>.*?</style>|<[^>]*>", " ", words(app)))


def opened(folder, text, **options):
    (folder / "shops.csv").write_text(text)
    return udea.explore(folder / "shops.csv", **options)


@pytest.mark.parametrize(
    ("last_row", "advice", "control", "units"),
    [
        ("S,,5", "press", "Leave out the incomplete units", "PQR"),
        ("S,3,-1", "tick", "Allow negative values", "PQRS"),
        ("Total,11,13", "Tick", "Keep total rows", ["P", "Q", "R", "Total"]),
    ],
)
@pytest.mark.sweep
def test_a_button_on_the_data_tab_applies_the_advice(last_row, advice, control, units):
    app = udea.explore()
    upload(app, (SHOPS + last_row).encode())
    assert f"{advice} “{control}”" in on_screen(app)
    assert not PYTHON.search(on_screen(app))
    press(app, control)
    assert app.state.scores.index.tolist() == list(units)
    assert f"“{control}”" not in on_screen(app)


def test_the_two_decimal_marks_each_have_a_button(tmp_path):
    app = opened(tmp_path, "Shop\tStaff\tSales\nP\t2\t1.400\nQ\t4\t2.600\n")
    assert "Decimal mark → Point" in on_screen(app)
    press(app, "Decimal mark → Comma: 1.234,5")
    assert app.state.model.data.frame["Sales"].tolist() == [1400, 2600]


def test_a_note_from_an_earlier_read_has_no_button_that_would_do_nothing():
    with pytest.warns(udea.DataWarning, match="Set keep_totals=True"):
        data = udea.read((SHOPS + "Total,11,13").encode(), *ROLES)
    panel = udea.DataPanel(udea.State(data))
    assert '"Total" was left out' in on_screen(panel)
    assert "cure:" not in words(panel)


def test_the_status_offers_the_model_options_that_cure_an_error():
    state = udea.State("paper")
    status = udea.Status(state)
    with status._session.attempt():
        raise udea.DataError(Message("No. ", SuggestedFix(rts="crs", orientation="output"), "."))
    press(status, "Returns to scale → Constant (crs), Orientation → Grow outputs")
    assert (state.model.rts, state.model.orientation) == ("crs", "output")
    assert "No." not in on_screen(status)


def test_a_refused_model_names_the_choices_on_the_model_tab(tmp_path):
    app = opened(tmp_path, SHOPS + "S,3,-1", allow_negative=True)
    open_tab(app, "Model")
    find(app, "Returns to scale").value = "crs"
    assert "“Variable (vrs)” under “Returns to scale”" in on_screen(app)
    assert not PYTHON.search(on_screen(app))


def test_in_python_the_message_names_the_argument_and_survives_pickling():
    with pytest.raises(udea.DataError, match="set drop_incomplete=True") as caught:
        udea.read((SHOPS + "S,,5").encode(), *ROLES)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.cures) == (str(caught.value), [{"drop_incomplete": True}])
    for kind in (udea.DataError, udea.DataWarning):
        plain = pickle.loads(pickle.dumps(kind("Plain text.")))
        assert (str(plain), plain.cures) == ("Plain text.", [])


def test_a_fault_in_a_file_has_the_row_number_that_a_spreadsheet_shows(tmp_path):
    text = "A title\n\n" + SHOPS + "\nS,,5\nP,1,1"
    pd.Series(text.split("\n")).str.split(",", expand=True).to_excel(
        tmp_path / "shops.xlsx", header=False, index=False, startrow=2
    )
    for file, shift in ((text.encode(), 0), (tmp_path / "shops.xlsx", 2)):
        with pytest.raises(udea.DataError) as caught:
            udea.read(file, *ROLES)
        gap, twice, _ = str(caught.value).splitlines()
        assert gap.startswith(f'Row {8 + shift}: "S" has no value') and "in the file" in gap
        assert twice.startswith(f"Rows {4 + shift} and {9 + shift}: 2 units")
    with pytest.raises(udea.DataError, match=r'^"0" has no value for "y"\. Fill in the value, or'):
        udea.Dataset(pd.DataFrame({"x": [1], "y": [None]}), "x", "y")


def test_the_preview_shows_the_row_that_an_error_is_about(tmp_path):
    rows = [f"U{n},{'' if n == 20 else n},{n % 7 + 1}" for n in range(1, 40)]
    app = opened(tmp_path, SHOPS + "\n".join(rows))
    assert 'title="U20"' in words(app) and 'title="U19"' not in words(app)
    assert 'class="faulty" title="24"' in words(app)


def messages_about(path):
    """Yield what the Data tab says about a file, and what `read` leaves in its notes."""
    draft = with_guessed_roles(Draft.of_file(Source(path), ReadOptions(), [], is_lenient=True), {})
    for each in (draft, with_stated_errors(draft, True), draft.with_options(drop_incomplete=True)):
        yield from [each.outcome.error or "", *each.outcome.record.notes()]
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            udea.read(path)
        except udea.DataError as error:
            yield error
    yield from (each.message for each in caught)


def test_no_message_about_a_sample_file_has_python_in_it_on_screen():
    messages = [Message(each) for path in FILES for each in messages_about(path)]
    assert len({name for each in messages for cure in each.cures for name in cure.options}) >= 8
    assert [text for text in map(controls.in_controls, messages) if PYTHON.search(text)] == []


def test_the_report_and_the_workbook_have_no_python_in_their_notes(tmp_path):
    app = opened(tmp_path, SHOPS + "Total,11,13")
    app.save(tmp_path / "out.xlsx")
    app.save(tmp_path / "out.html")
    sheets = pd.read_excel(tmp_path / "out.xlsx", None, header=None, engine="calamine").values()
    cells = [str(cell) for sheet in sheets for cell in sheet.to_numpy().ravel()]
    notes = [cell for cell in cells if cell.startswith('"Total" was left out')]
    assert notes and not PYTHON.search(" ".join(notes))
    assert "keep_totals=True to" not in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_every_cure_in_the_source_names_a_control():
    known = controls.READING_LABELS | controls.MODEL_LABELS | controls.SET_BY_ROLE
    calls = [
        node
        for path in Path(udea.__file__).parent.rglob("*.py")
        if "SuggestedFix(" in (source := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "SuggestedFix"
        if all(each.arg for each in node.keywords)  # The command unpacks some flags of its own.
    ]
    assert len(calls) > 15
    for call in calls:
        cure = SuggestedFix(
            **{each.arg: getattr(each.value, "value", ...) for each in call.keywords}
        )
        cure.options = {k: ... if isinstance(v, ast.AST) else v for k, v in cure.options.items()}
        assert cure.options.keys() <= known.keys()
        assert not PYTHON.search(controls.in_controls(Message(cure)) + controls.button_label(cure))


def test_a_model_option_that_cures_a_new_table_keeps_that_table():
    app = udea.explore()
    upload(app, b"Shop,Area (IN),Staff (I),Sales (O)\nA,1,0,5\nB,3,2,6\nC,5,2,9\n")
    column(app, 1)[0].value = "fixed input"
    press(app, "Orientation → Grow outputs")
    assert (app.state.model.orientation, len(app.state.scores)) == ("output", 3)

import ast
import os
import tempfile

import nbformat
import pytest

from udea_widgets.command import main as command


@pytest.fixture
def served(monkeypatch, tmp_path):
    """The cells of each page that the command would have opened, and the options for Jupyter."""
    pages = []

    def serve(folder, page, options, store=""):
        pages.append((nbformat.read(folder / page, 4).cells, options))
        return 0

    monkeypatch.setattr(command, "serve", serve)
    monkeypatch.chdir(tmp_path)
    return pages


def run_whole(cells):
    """Run every cell as a kernel would, and return the value that the last one shows."""
    *statements, shown = ast.parse("\n".join(cell.source for cell in cells)).body
    exec(ast.unparse(statements), scope := {})
    return eval(ast.unparse(shown), scope)


@pytest.mark.parametrize("name", ["it's.csv", "Süd {0} 病院.csv"])
def test_a_file_opens_with_no_notebook_left_behind(served, tmp_path, name):
    (tmp_path / name).write_text("Ward,Beds,Patients\nA,1,2\nB,3,4")
    command.main([name, "--port=1"])
    [(cells, options)] = served
    state = run_whole(cells).state
    assert state.scores.index.tolist() == ["A", "B"] and state.sigma == 0
    assert options == ["--port=1"]
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_with_no_file_the_page_is_the_explorer_of_the_course(served):
    command.main([])
    [(cells, _)] = served
    stored = nbformat.read(command.notebooks() / "explore.ipynb", 4).cells
    assert [cell.source for cell in cells] == [cell.source for cell in stored]
    state = run_whole(cells).state
    state.sigma = 0.5
    assert state.scores["E"] == pytest.approx(37 / 45)


def test_a_missing_file_is_named_before_jupyter_starts(served):
    with pytest.raises(SystemExit, match="wards"):
        command.main(["wards.xlsx"])
    assert served == []


def test_ctrl_c_while_a_file_is_read_ends_quietly(served, monkeypatch):
    def interrupt(file):
        raise KeyboardInterrupt

    monkeypatch.setattr(command, "opened", interrupt)
    assert command.main(["wards.xlsx"]) == 130 and served == []


def test_a_folder_that_cannot_be_removed_is_named_and_is_no_error(
    served, monkeypatch, tmp_path, capsys
):
    def refuse(*_, **__):
        raise PermissionError("The process cannot access the file")  # as Windows does

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert command.main([]) == 0 and list(tmp_path.iterdir()) == []
    monkeypatch.setattr(os, "rmdir", refuse)
    assert command.main([]) == 0
    (one, other), said = tmp_path.iterdir(), capsys.readouterr().err  # the root and the store
    assert f"{one} is still in use" in said and f"{other} is still in use" in said


def test_the_course_overwrites_nothing(served, tmp_path):
    command.main(["course"])
    own = tmp_path / "udea-course" / "01-what-is-efficient.ipynb"
    own.write_text("mine")
    command.main(["course"])
    assert own.read_text() == "mine" and served[1][0][0].source.startswith("# Who is efficient")


@pytest.mark.parametrize("file", [[], ["wards.csv"]])
@pytest.mark.parametrize("others", [["--port", "8899"], ["--no-browser", "--A.b=c d", "-y"]])
def test_unknown_options_go_to_jupyter_in_their_order(served, tmp_path, file, others):
    (tmp_path / "wards.csv").write_text("Ward,Beds,Patients\nA,1,2\nB,3,4")
    command.main([*file, "--rts", "crs", *others])
    [(cells, options)] = served
    assert options == others and "rts='crs'" in cells[0].source


def test_the_flags_reach_the_explorer(served, tmp_path):
    (tmp_path / "wards.csv").write_text("Beds,Patients\n1,2\n3,4\n5,5")
    line = "wards.csv --inputs Beds --outputs Patients --rts crs --sigma 5 --exclude 3 --focus"
    with pytest.raises(SystemExit, match='no unit "9"'):
        command.main([*line.split(), "9"])
    command.main([*line.split(), "2"])
    [(cells, _)] = served
    state = run_whole(cells).state
    assert (state.sigma, state.focus, len(state.scores)) == (5, 2, 2)
    assert state.scores[2] == pytest.approx(2 / 3 * (1.05 / 0.95) ** 2)

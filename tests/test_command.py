import nbformat
import pytest

from udea_widgets.command import main as command


@pytest.fixture
def served(monkeypatch, tmp_path):
    """The first cell of each page that the command would have opened."""
    pages = []

    def serve(folder, page, options):
        pages.append((nbformat.read(folder / page, 4).cells[0].source, options))
        return 0

    monkeypatch.setattr(command, "serve", serve)
    monkeypatch.chdir(tmp_path)
    return pages


def test_a_file_opens_with_no_notebook_left_behind(served, tmp_path):
    (tmp_path / "it's.csv").write_text("Ward,Beds,Patients\nA,1,2\nB,3,4")
    command.main(["it's.csv", "--port=1"])
    [(code, options)] = served
    exec(code.replace("udea.explore", "app = udea.explore"), scope := {})
    assert scope["app"].state.scores.index.tolist() == ["A", "B"] and options == ["--port=1"]
    assert [path.name for path in tmp_path.iterdir()] == ["it's.csv"]


def test_a_missing_file_is_named_before_jupyter_starts(served):
    with pytest.raises(SystemExit, match="wards"):
        command.main(["wards.xlsx"])
    assert served == []


def test_the_course_overwrites_nothing(served, tmp_path):
    command.main(["course"])
    own = tmp_path / "udea-course" / "01-what-is-efficient.ipynb"
    own.write_text("mine")
    command.main(["course"])
    assert own.read_text() == "mine" and served[1][0].startswith("# Who is efficient")

"""A reload of the command's page, with its environment as Voilà sets it for each new kernel."""

import io
import os
import stat
import threading
from pathlib import Path

import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import upload
from udea_widgets.command import main as command
from udea_widgets.document import changes, store
from udea_widgets.widgets.reloading import LOST, Autosave
from udea_widgets.widgets.session import session_of

WARDS = b"Ward,(I)Beds,(O)Visits\nA,10,10\nB,30,40\nC,70,70\nD,80,50"


class Page:
    def __init__(self, app):
        self.app, self.state, self.session = app, app.state, session_of(app.state)
        self.editor, self.autosave = self.session.editor, app.children[-1]

    def stored(self):
        """Wait for the writing, and return the name that the page's address has."""
        self.autosave._queue.submit(int).result()
        return self.autosave.name


@pytest.fixture
def visit(monkeypatch, tmp_path):
    (tmp_path / "store").mkdir()
    monkeypatch.setenv("UDEA_STORE", str(tmp_path / "store"))
    monkeypatch.setenv("SCRIPT_NAME", "/voila/render/explore.ipynb")

    def visit(name="", source="paper"):
        monkeypatch.setenv("QUERY_STRING", f"theme=dark&document={name}")
        return Page(udea.explore(str(source)))

    return visit


def test_an_uploaded_workbook_comes_back_with_its_edits_model_view_and_sheets(visit):
    with pd.ExcelWriter(book := io.BytesIO(), engine="xlsxwriter") as writer:
        table = pd.read_csv(io.BytesIO(WARDS))
        table.to_excel(writer, sheet_name="2023", index=False)
        table[:3].to_excel(writer, sheet_name="2024", index=False)
    page = visit()
    upload(page.app, book.getvalue())
    page.editor.apply("", changes.edit, "D", {page.editor.latest.data.inputs[0]: 60})
    page.editor.apply("", changes.leave_out, "A")
    page.editor.apply("", lambda document: changes.set_model(document, rts="crs"))
    page.state.sigma, page.state.focus = 5, "C"

    again = visit(page.stored())
    assert again.app.code() == page.app.code()
    assert again.editor.document.view == page.editor.document.view
    assert again.state.scores.equals(page.state.scores)
    assert again.editor.document.draft.source.sheets == ["2023", "2024"]
    assert again.session.notice == "" and again.autosave.is_stored
    again.state.sigma = 0
    assert again.state.scores["D"] == pytest.approx(50 / 60 * 30 / 40)
    again.editor.apply("", changes.exclude, [])  # This reads the draft again.
    assert again.state.scores.index.tolist() == list("ABCD")


@pytest.mark.parametrize("row", [b"\nE,,5", b"\nE,0,0", b"\nA,1,2"])
def test_an_unanswered_draft_comes_back_with_its_error_and_cures(visit, row):
    page = visit()
    upload(page.app, WARDS + row)
    before, after = page.editor.latest.unanswered, visit(page.stored()).editor.latest.unanswered
    assert after.draft.source.content == WARDS + row
    assert type(after.error) is type(before.error) and vars(after.error) == vars(before.error)
    assert (str(after.error), after.error.cures) == (str(before.error), before.error.cures)


def test_tabs_do_not_share_and_the_bare_address_starts_afresh(visit):
    first = visit()
    first.state.sigma = 0.25
    second = visit(first.stored())
    second.state.sigma = 0.5
    names = [second.stored(), first.stored(), ""]
    assert [visit(name).state.sigma for name in names] == [0.5, 0.25, 0]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_file_that_has_changed_or_gone_is_shown_as_it_was_with_a_notice(visit, tmp_path, kind):
    (tmp_path / "wards.csv").write_bytes(WARDS)
    visit(source=tmp_path / "wards.csv").app.save(tmp_path / "wards.xlsx")
    file = tmp_path / f"wards.{kind}"
    page = visit(visit(source=file).stored(), file)
    assert page.session.notice == ""
    file.write_bytes(WARDS + b"\nE,1,1")
    page = visit(page.stored(), file)
    assert f'"{file.name}" has changed on disk' in page.session.notice
    file.unlink()
    page = visit(page.stored(), file)
    assert "moved or deleted" in page.session.notice and len(page.state.scores) == 4
    upload(page.app, WARDS)
    assert visit(page.stored(), file).session.notice == ""


def test_a_document_that_is_too_large_warns_and_leaves_no_outdated_one(visit, monkeypatch):
    page = visit()
    monkeypatch.setattr(store, "MOST_BYTES", 10)
    page.state.sigma = 0.5
    name = page.stored()
    assert "too large" in page.autosave.warning and not page.autosave.is_stored
    assert visit(name).session.notice == LOST
    monkeypatch.setattr(store, "MOST_BYTES", 10**6)
    page.state.sigma = 0.25
    assert visit(page.stored()).state.sigma == 0.25
    assert page.autosave.warning == "" and page.autosave.is_stored


def test_a_change_does_not_wait_for_the_disk_and_counts_as_unstored_meanwhile(visit, monkeypatch):
    page, disk, write = visit(), threading.Event(), store.write_files
    monkeypatch.setattr(store, "write_files", lambda files: disk.wait(20) and write(files))
    page.state.sigma = 0.25
    page.state.sigma = 0.5
    assert not page.autosave.is_stored
    disk.set()
    assert visit(page.stored()).state.sigma == 0.5 and page.autosave.is_stored


@pytest.mark.parametrize("name", ["abc", "bad", "../outside"])
def test_a_missing_or_damaged_document_starts_afresh_and_says_so(visit, tmp_path, name):
    whole = (tmp_path / "store" / visit().stored()).read_bytes()
    (tmp_path / "store" / "bad").write_bytes(whole[:-20])
    (tmp_path / "outside").write_bytes(whole)
    assert visit(name).session.notice == LOST


def test_another_notebook_of_the_same_server_stores_nothing(visit, monkeypatch, tmp_path):
    monkeypatch.setenv("SCRIPT_NAME", "/voila/render/mine.ipynb")
    assert not isinstance(visit().autosave, Autosave)
    assert not list((tmp_path / "store").iterdir())


def test_the_store_is_private_unserved_removed_and_not_for_the_course(monkeypatch, tmp_path):
    stores = []

    def run(_, root, environment):
        stores.append(folder := environment["UDEA_STORE"])
        if folder:
            assert os.name == "nt" or stat.S_IMODE(os.stat(folder).st_mode) == 0o700
            assert not Path(folder).is_relative_to(root)
        return 0

    monkeypatch.setattr(command, "run_until_stopped", run)
    monkeypatch.chdir(tmp_path)
    command.main([])
    command.main(["course"])
    assert stores[0] and not os.path.exists(stores[0]) and stores[1] == ""

import re
from html import escape
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest

import udea_widgets as udea
from tests.reference import Literal
from tests.widgets.controls import words
from udea_widgets.course.exercises import DEFAULT_KINDS, KINDS, problem
from udea_widgets.course.exercises.answers import READERS
from udea_widgets.course.exercises.task import agree, written
from udea_widgets.course.widgets import total


def literal_answer(kind, task):
    literal, names = (
        Literal.of(task.model),
        task.model.data.frame.index.tolist(),
    )
    k = names.index(task.unit)

    def corners_of(sigma):
        """The two units without which the focus unit would score more."""
        score, needed = literal.score(k, sigma), []
        for j, name in enumerate(names):
            others = Literal.of(
                udea.Model(task.model.data.replace(frame=task.model.data.frame.drop(name)))
            )
            if j != k and others.score(k - (j < k), sigma) > score:
                needed.append(name)
        return needed

    if kind == "efficient":
        return [name for name, score in zip(names, literal.scores(), strict=True) if score == 1]
    if kind in ("score", "robust-score", "isoquant", "weights", "error-bars"):
        return pytest.approx(float(literal.score(k, task.sigma or 0)))
    if kind == "peers":
        return corners_of(0)
    if kind == "facet":
        return corners_of(round(literal.min_sigma(k) - 0.001, 4))
    if kind == "move":
        unit, others = literal.virtual(k, task.sigma)
        others[k] = unit
        return {name: tuple(others[names.index(name)]) for name in task.start}
    if kind == "league":
        exact = [
            literal.scores(task.sigma, worst=True),
            literal.scores(),
            literal.scores(task.sigma),
        ]
        assert pytest.approx(np.array(exact), abs=0.00501) == task.ranges.to_numpy().T
        return [name for name, a, b in zip(names, *exact[1:], strict=True) if a < 1 == b]
    if kind == "likely":
        counts = dict(re.findall(r"([A-F]) (\d+)", task.question.partition(". ")[0]))
        for name in names:  # No draw contradicts what is sure.
            j = names.index(name)
            assert counts[name] == "0" or literal.score(j, task.sigma) == 1
            assert counts[name] == "20" or literal.score(j, task.sigma, worst=True) < 1
        return [name for name in literal_answer("standing", task) if counts[name] in ("0", "20")]
    if kind == "priority":
        behind = [j for j, score in enumerate(literal.scores()) if score < 1]
        return [names[max(behind, key=literal.min_sigma)]]
    if kind in ("min-sigma", "one-column"):
        return pytest.approx(literal.min_sigma(k))
    if kind == "stability":
        return pytest.approx(literal.stability(k))
    if kind == "standing":
        return [
            name
            for j, name in enumerate(names)
            if literal.score(j, task.sigma) == 1 > literal.score(j, task.sigma, worst=True)
        ]
    return "capable" if literal.score(k, task.cap) == 1 else "incapable"


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sweep
def test_20_seeds_agree_with_the_reference_and_no_mistake_passes(kind, edition):
    seen = set()
    for seed in range(20):
        task = problem(kind, seed, edition)
        assert task.answer == literal_answer(kind, task)
        assert task.check(task.answer) and task.mistakes
        for wrong, why in task.mistakes:
            assert not task.check(wrong) and why in task.check(wrong).feedback
        if task.form == "number":
            assert task.check(f"{task.answer:.2f}") and written(task.answer) in task.solution[-1]
        seen.add(task.model.data.frame.to_numpy().tobytes())
    assert len(seen) > 17


def test_a_seed_gives_the_same_problem_for_good():
    ex = udea.exercise("min-sigma", seed=7)
    assert (ex.unit, ex.data.frame.loc["E"].tolist(), ex.answer) == (
        "E",
        [9, 5],
        pytest.approx(7 / 6),
    )
    same = [problem("score", name).model.data.frame for name in ("Zoë  K", "zoe\u0308 k")]
    assert same[0].equals(same[1])


@pytest.mark.parametrize("kind", KINDS)
def test_nonsense_is_wrong_and_never_run(kind, tmp_path):
    ex, trap = udea.exercise(kind), tmp_path / "ran"
    for typed in (
        f"open({str(trap)!r}, 'w')",
        "9**9**9",
        "1/0",
        "",
        None,
        np.nan,
        10**400,
        {"A": 1},
    ):
        assert not ex.check(typed) and ex.check(typed).feedback
    assert not trap.exists()


@pytest.mark.parametrize("solution", [True, False])
def test_hints_come_one_at_a_time_and_then_the_solution(solution):
    ex = udea.exercise("min-sigma", 7, solution)
    for count in (1, 2, 3):
        ex._help.click()
        assert ex._hints.value.count("Hint") == count
    assert (ex._help.layout.display != "none") == solution
    if solution:
        ex._help.click()
        assert "7/6" in ex._worked.children[0].value


def test_a_wrong_kind_or_seed_is_named():
    with pytest.raises(udea.DataError, match='Did you mean "min-sigma"'):
        udea.exercise("min_sigma")
    with pytest.raises(udea.DataError, match="seed"):
        udea.exercise("score", 1.5)


@pytest.mark.slow
def test_a_worksheet_filled_in_from_the_key_gets_full_marks(tmp_path, capsys):
    (tmp_path / "class.csv").write_text("No;First name;Last name\n1;Student;O'Ne\n2;../Student;Two")
    key = udea.worksheets(tmp_path / "class.csv", tmp_path / "out", edition=2)
    sheets = sorted((tmp_path / "out" / "students").iterdir())
    assert [sheet.name for sheet in sheets] == ["Student-O-Ne.ipynb", "Student-Two.ipynb"]
    book = nbformat.read(sheets[0], 4)
    nbformat.validate(book)
    code = "\n".join(cell.source for cell in book.cells if cell.cell_type == "code")
    exec(code, {})
    assert "0 of 10 right" in capsys.readouterr().out
    for row in key[key["student"] == "Student O'Ne"].itertuples():
        code = code.replace(f'answer{row.number} = ""', f"answer{row.number} = {row.answer!r}")
    exec(code, {})
    assert "10 of 10 right" in capsys.readouterr().out


def test_worksheets_overwrite_nothing(tmp_path):
    udea.worksheets(["Student 1"], tmp_path, "score", edition=2)
    with pytest.raises(udea.DataError, match="overwritten"):
        udea.worksheets(["Student 2"], tmp_path, "score", edition=2)
    assert len(list(tmp_path.rglob("*.ipynb"))) == 1
    with pytest.raises(udea.DataError, match="more than once"):
        udea.worksheets(["Student 1", "student 1"], tmp_path / "other", edition=2)


@pytest.mark.slow
def test_no_guess_pays_in_new_worksheets(tmp_path):
    key = udea.worksheets([f"Student {n}" for n in range(30)], tmp_path, edition=2)
    for kind, answers in key.groupby("kind")["answer"]:
        form = problem(kind, 0).form
        given = [READERS[form](answer) for answer in answers]
        guesses = np.arange(0, 3, 0.001) if form == "number" else given
        passed = max(sum(agree(answer, guess) for answer in given) for guess in guesses)
        assert passed / 30 <= (0.55 if form == "verdict" else 0.2), kind


@pytest.mark.slow
def test_a_class_of_nine_can_be_set_the_kinds_that_no_edition_sets_by_default(tmp_path):
    """Nine is the most students who must all have different answers."""
    kinds = [kind for kind in KINDS if kind not in DEFAULT_KINDS[2]]
    key = udea.worksheets([f"Student {n}" for n in range(9)], tmp_path, kinds, edition=2)
    assert key.groupby("kind", sort=False).size().to_dict() == dict.fromkeys(kinds, 9)
    assert not key.query("kind != 'priority'").duplicated(["kind", "answer"]).any()


def test_the_score_is_no_guide_to_priority():
    tasks = [problem("priority", seed, 2) for seed in range(20)]
    misled = sum(udea.Model(task.model.data).scores().idxmin() != task.answer[0] for task in tasks)
    assert 5 <= misled <= 15


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sweep
def test_each_kind_shows_its_solution(kind):
    ex = udea.exercise(kind, 1, edition=2)
    for _ in range(len(ex._task.hints) + 1):
        ex._help.click()
    assert escape(ex._task.solution[-1]) in words(ex) and "udea-error" not in words(ex)


def test_a_total_follows_the_answers(monkeypatch):
    shown = []
    monkeypatch.setattr(total, "_displays", {})
    monkeypatch.setattr(
        total,
        "display",
        lambda value, **_: (
            shown.append(repr(value))
            or SimpleNamespace(update=lambda value: shown.append(repr(value)))
        ),
    )
    typed = udea.exercise("min-sigma", 7)
    udea.show_total([typed, udea.exercise("score", 7, given="")])
    typed._entry.value = "7/6"
    udea.exercise("score", 7, given=problem("score", 7).answer)  # Its cell is run again.
    udea.exercise("score", 8, given=problem("score", 8).answer)  # This one is not counted.
    udea.exercise("score", 7, given="99")
    assert shown == ["0 of 2 right", "1 of 2 right", "2 of 2 right", "1 of 2 right"]


def test_an_answer_in_the_cell_is_marked_and_not_asked_for_again():
    ex = udea.exercise("min-sigma", seed=7, given="7/6")
    assert "Right" in ex._feedback.value
    assert not any(ex._entry in getattr(part, "children", ()) for part in ex.children)

import numpy as np
import pandas as pd
import pytest

from udea_widgets.course.exercises.answers import read_names, read_number, read_places, read_verdict


def each(texts):
    return pytest.mark.parametrize("typed", texts.split(" ¦ "))


@each(
    "16/35 ¦ 0.457 ¦ 0,457 ¦ 16 / 35 ¦ .46 ¦ 45.7% ¦ 16/35 = 0.457 ¦ ≈ 0.46 ¦ 0.46. ¦ σ* = 0.46 ¦ "
    "sigma*=0,46 ¦ σ*(E) ≈ 0.46 ¦ about 0.46 ¦ approx. 0.46 ¦ ~0.46 ¦ 0.46 (16/35) ¦ "
    "E scores 0.46 ¦ The score of E is 0.46. ¦ 3.2 ÷ 7 ¦ (16/5)/7 = 0.46 ¦ 0.46 (2 d.p.) ¦ "
    "０.４６ ¦ 0.457... ¦ σ*: 0.46 ¦ “0.46” ¦ 46 % ¦ σ* 0.46"
)
def test_a_number(typed):
    assert read_number(typed) == pytest.approx(16 / 35, abs=0.005)


def test_mixed_and_typed_numbers():
    assert [read_number(n) for n in ("1 1/2", "1½", np.float32(1.5), "−1,5")] == [1.5] * 3 + [-1.5]


@each(
    "0.46 or 0.5 ¦ not 0.46 ¦ > 0.46 ¦ 16/35 = 0.9 ¦ 0.4 0.46 ¦ less than 0.46 ¦ ex1.answer ¦ "
    "answer1 ¦ 1,2,3 ¦ 9**9**9 ¦ 1/0 ¦ 0.46, 0.5 ¦ 2(3)4 ¦ σ*"
)
def test_an_unclear_number(typed):
    assert read_number(typed) is None


@each(
    "B, D ¦ bd ¦ D and B ¦ Units B and D ¦ facet BD ¦ B–D ¦ B & D. ¦ the facet between B and D ¦ "
    "The peers of E are B and D ¦ E's peers: B, D ¦ a mix of B and D ¦ all but A, C, E and F ¦ "
    "E meets the facet BD"
)
def test_names(typed):
    assert read_names(typed) == ["B", "D"]


@each("B or D ¦ not B ¦ B and G ¦ units ¦ 2")
def test_unclear_names(typed):
    assert read_names(typed) is None


@each(
    "A (5, 2), B (7, 4) ¦ A (5,0; 2,0) B (7,0; 4,0) ¦ A at (5, 2) and B at (7, 4). ¦ "
    "a(5,2);b(7,4) ¦ "
    "A = (5.0, 2.0), B: [7 4] ¦ A 5 2 B 7 4 ¦ A (4, 3) → (5, 2), B moves to (7 | 4) ¦ "
    "A: x = 5, y = 2; B: x = 7, y = 4 ¦ A (5,0, 2,0), B (7, 4) ¦ A' (5, 2), B' (7, 4)"
)
def test_places(typed):
    assert read_places(typed) == {"A": (5, 2), "B": (7, 4)}


def test_places_keep_their_decimals():
    frame = pd.DataFrame([[5, 2.5]], ["A"])
    for typed in ("A (5; 2,5)", "A (5, 2,5)", "A (5, 5/2)", {"a": np.array([5, 2.5])}, frame):
        assert read_places(typed) == {"A": (5, 2.5)}


@each("A (5,2,5) ¦ A (5) ¦ A (5, 2) or (6, 1) ¦ A (5, 2), A (6, 1) ¦ A (5, 2, 7) ¦ (5, 2)")
def test_unclear_places(typed):
    assert read_places(typed) is None


@pytest.mark.parametrize(
    ("verdict", "texts"),
    [
        ("capable", ["Yes, capable", "yes", "E is capable.", True, "Capable, as σ* is not above"]),
        ("incapable", ["No, incapable", "not capable", "It isn't capable", "No, it cannot", False]),
        (None, ["capable or incapable", "No, capable", "no idea", "not incapable", "maybe", ""]),
    ],
)
def test_verdicts(verdict, texts):
    assert [read_verdict(text) for text in texts] == [verdict] * len(texts)

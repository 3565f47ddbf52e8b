"""A prediction, without a browser."""

import re

import pytest

import udea_widgets as udea
from tests.widgets.controls import find, walk, words
from udea_widgets.course.widgets.guide import Guide

REPLIES = {"A": "", "E": "E needs over half of its staff.", "F": "F needs the least."}


def lesson_on(state, views=()):
    return udea.predict(
        state, REPLIES, "F", move="Drag.", views=views, until=lambda s: s.sigma > 1, why=["So."]
    )


def test_a_prediction_is_answered_then_tried_and_only_then_explained():
    state = udea.State("paper")
    slider = udea.SigmaSlider(state)
    lesson = lesson_on(state, [slider])
    assert slider not in walk(lesson) and "Drag." not in words(lesson)
    for button in [find(lesson, "E"), find(lesson, "F")]:
        button.click()
    assert lesson.chosen == "E"
    assert slider in walk(lesson) and "Drag." in words(lesson)
    assert "So." not in words(lesson) and "The answer" not in words(lesson)
    state.sigma = 1.5
    assert "You chose “E”." in words(lesson) and "So." in words(lesson)


@pytest.mark.parametrize(
    ("choice", "reply"),
    [
        ("E", ["You chose “E”. E needs over half of its staff.", "The answer is “F”."]),
        ("A", ["You chose “A”.", "The answer is “F”."]),
        ("F", ["You chose “F”, and you were right. F needs the least."]),
    ],
)
def test_a_remark_stands_by_the_choice_that_it_is_about(choice, reply):
    lesson = lesson_on(udea.State("paper"))
    find(lesson, choice).click()
    find(lesson, "Just tell me why").click()
    _task, *paragraphs = re.findall(r"<p\b[^>]*>(.*?)</p>", words(lesson))
    assert paragraphs == [*reply, "So."]


def test_a_prediction_comes_back_as_it_was_left():
    first, second = (lesson_on(udea.State("paper")) for _ in range(2))
    find(first, "E").click()
    first.state.focus, first.state.sigma = "F", 1.5
    find(second, Guide)._handle_custom_msg(find(first, Guide).saved, [])
    assert (second.chosen, second.state.focus, second.state.sigma) == ("E", "F", 1.5)
    assert words(second) == words(first) and "So." in words(second)


@pytest.mark.parametrize("saved", [{}, {"decision": "Z", "done": True, "sigma": 1, "row": 0}])
def test_what_an_older_tutorial_stored_is_ignored(saved):
    lesson = lesson_on(udea.State("paper"))
    find(lesson, Guide)._handle_custom_msg(saved, [])
    assert lesson.chosen is None and "Drag." not in words(lesson)

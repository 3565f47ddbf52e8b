"""The pictures that only the tutorials have."""

import numpy as np
import pytest

import udea_widgets as udea
from tests.reference import Literal
from tests.widgets.controls import find, words
from udea_widgets import lessons
from udea_widgets.document import changes
from udea_widgets.widgets.controls.clickable import Clickable
from udea_widgets.widgets.session import session_of


def chart_of(diagram, sigma):
    return diagram._picture(session_of(diagram.state).snapshot).chart(sigma)


def test_a_box_reaches_sigma_each_way():
    chart = chart_of(lessons.Boxes(udea.State(lessons.clinics(), focus="E"), corner=True), 0.5)
    corners = {tuple(point) for point in chart.layers["box"].shown_points.tolist()}
    assert corners == {(7.5, 4.5), (7.5, 5.5), (8.5, 4.5), (8.5, 5.5)}
    assert chart.layers["corner"].shown_points.tolist() == [[7.5, 5.5]]


@pytest.mark.parametrize(("sigma", "gap"), [(0, 4.25), (1, 0.75), (17 / 14, 0)])
def test_the_gap_closes_at_sigma_star(sigma, gap):
    chart = chart_of(lessons.Gap(udea.State(lessons.clinics(), focus="F")), sigma)
    drawn = chart.layers["height"].shown_points
    assert drawn == pytest.approx(np.array([[6, 2], [6, 2 + gap]]) + np.array([-sigma, sigma]))


def test_each_draw_stays_in_the_boxes_and_is_counted_as_plain_dea_would():
    data = lessons.clinics()
    draws, counts = lessons.DrawOnce(udea.State(data, sigma=0.9)), np.zeros(6)
    for _ in range(12):
        find(draws, "Draw once").click()
        moves = draws._drawn - data.frame.to_numpy()
        assert 0 < abs(moves).max() <= 0.9
        drawn = udea.Model(data.replace(frame=data.frame + moves))
        counts += np.equal(Literal.of(drawn).scores(), 1)
    assert draws._counts.tolist() == counts.tolist() and "in 12 draws" in words(draws)
    draws.state.sigma = 0.2
    assert "in 0 draws" in words(draws) and draws.draws == 0


def test_a_planner_takes_three_choices_and_judges_them_by_sigma_star():
    state = udea.State("prostate")
    planner, result = lessons.Planner(state, ["So."]), state.model.summary()
    lowest, confirm = np.argsort(result.score.to_numpy())[:3], find(planner, "Choose 3 more")
    for row in lowest:
        assert confirm.disabled
        find(planner, Clickable)._handle_custom_msg(f"unit:{row}", [])
    confirm.click()
    assert "Now try it" in words(planner) and "So." not in words(planner)
    state.sigma = state.cap
    hardest = result.min_sigma.nlargest(3).index
    assert all(name in words(planner).partition("The hardest of all")[2] for name in hardest)


def test_a_planner_never_calls_a_unit_excused_that_the_cap_cannot_excuse():
    state = udea.State("prostate")
    listed = state.model.summary().nsmallest(10, "score").sort_values("min_sigma")
    state.cap = listed.min_sigma.iloc[-2:].mean()
    planner, (*excused, behind) = lessons.Planner(state), listed.index[[0, 1, -1]]
    for unit in (*excused, behind):
        row = state.model.data.frame.index.get_loc(unit)
        find(planner, Clickable)._handle_custom_msg(f"unit:{row}", [])
    find(planner, "Replan these").click()
    state.sigma = state.cap
    verdicts = words(planner).partition("You chose well")[2].partition("The hardest of all")[0]
    praise, _, excuse = verdicts.partition("could excuse")
    assert f"{behind} (" in praise and f"{behind} (" not in excuse
    assert all(f"{unit} (" in excuse for unit in excused)


def test_the_isoquant_follows_both_sliders():
    state = udea.State(udea.Model(lessons.two_input_clinics(), rts="crs"), focus="A")
    picture, drawn = lessons.Isoquant(state), []
    picture._canvas.draw = drawn.append
    lessons.FigureSlider(state, "Nurses")._slider.value = 20
    assert drawn[-1].layers["efficient"].shown_points[0].tolist() == [2, 20]
    assert "A: 1.00" in drawn[-1].description and "Edited data" in words(picture)
    session_of(state).editor.apply("a reset", changes.reset)
    lessons.ShareSlider(state)._slider.value = 0.25
    score = Literal.of(state.model).scores()[0]
    assert score < 1 and f"A: {score:.2f}" in drawn[-1].description


@pytest.mark.parametrize("picture", [lessons.Boxes, lessons.Gap, lessons.DrawOnce])
def test_a_picture_of_two_columns_refuses_more(picture):
    with pytest.raises(udea.DataError, match=r"one input and one output|in a plane"):
        picture(udea.State("schools"))

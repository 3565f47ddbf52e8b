"""Another measure gives all the scores, and refuses whatever it does not declare."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import dataset, paper
from udea_widgets.engine.measures.measure import Measure
from udea_widgets.engine.measures.radial import Radial
from udea_widgets.engine.problem import Rating
from udea_widgets.model.analysis import Analysis
from udea_widgets.model.model import analysis_of, as_model


class Squared(Measure):
    """The square of the radial score. It has the same frontier, and so the same thresholds."""

    name = "squared"
    supports = frozenset({"thresholds"})

    @property
    def radial(self):
        return Radial(self.box, self.technology, self.oriented, self)

    def rate(self, units, sigma, worst=False):
        rating = self.radial.rate(units, sigma, worst)
        return Rating(rating.scores**2, rating.answer)

    def targets(self, units, sigma, worst):
        return self.radial.targets(units, sigma, worst)

    def drawn_scores(self, tables, units, peers):
        return self.radial.drawn_scores(tables, units, peers) ** 2


class Bare(Squared):
    supports = frozenset()


def measured_by(measure, model):
    analysis = analysis_of(model)
    return as_model(Analysis(analysis.data, analysis.spec, measure))


def test_every_score_comes_from_the_measure():
    radial, squared = paper(), measured_by(Squared, paper())
    assert squared.scores()["E"] == pytest.approx((13 / 24) ** 2)
    for scores in (
        lambda model: model.scores(0.5),
        lambda model: model.curve("E", [0.2, 0.5]),
        lambda model: model.summary(0.5)[["score", "best_score", "worst_score"]],
        lambda model: model.simulate(0.5, 5)["score_median"],
        lambda model: analysis_of(model).score_ranges(np.arange(6), np.array([0, 0.5])),
        lambda model: analysis_of(model).changed(rts="crs").measured_scores,
    ):
        assert_allclose(scores(squared), scores(radial) ** 2)
    assert_allclose(squared.min_sigma(), radial.min_sigma())


@pytest.mark.parametrize(
    ("feature", "ask"),
    [
        ("thresholds", lambda model: model.min_sigma()),
        ("thresholds", lambda model: model.stability()),
        ("thresholds", lambda model: model.curve("A")),
        ("weights", lambda model: model.weights()),
        ("facets", lambda model: model.facets()),
        ("slices", lambda model: model.slice("E")),
        ("super-efficiency", lambda model: model.super_efficiency()),
        ("scale efficiency", lambda model: model.scale()),
        ("uncertainty by column", lambda model: model.scores({"x": 1})),
        ("uncertainty by column", lambda model: model.scores(1, shape="ellipsoid")),
        ("uncertainty by column", lambda model: model.witness("E")),
    ],
)
def test_a_result_that_is_not_declared_is_refused(feature, ask):
    with pytest.raises(udea.DataError, match=f"The squared measure does not support {feature}"):
        ask(measured_by(Bare, paper()))


@pytest.mark.parametrize(
    ("feature", "output", "data_options", "options"),
    [
        ("weight restrictions", 1, {}, {"min_share": 0.1}),
        ("negative values", -1, {"allow_negative": True}, {}),
        ("fixed columns", 1, {"fixed": ["c0"]}, {}),
    ],
)
def test_a_model_that_is_not_declared_is_refused(feature, output, data_options, options):
    model = udea.Model(dataset([[1, 2, output], [2, 1, 3]], 2, **data_options), **options)
    with pytest.raises(udea.DataError, match=f"does not support {feature}"):
        measured_by(Squared, model)

"""The certificate, and what happens when it is refused."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import dataset, random_model
from udea_widgets.engine.lp import batches, extreme_units, pricing, simplex
from udea_widgets.engine.lp.program import Solution
from udea_widgets.progress import listening


def claim_too_much(answer):
    answer.beta += 0.01


def claim_too_little(answer):
    answer.beta *= 0.9


def bend_the_duals(answer):
    answer.offset -= 0.01


def lose_a_peer(answer):
    answer.shares[:, 1:3] = 0


def give_up(answer):
    answer.beta[:], answer.found[:] = 0, False


@pytest.mark.parametrize(
    "spoil", [claim_too_much, claim_too_little, bend_the_duals, lose_a_peer, give_up]
)
def test_a_wrong_answer_is_caught_and_counted(monkeypatch, spoil):
    expected = udea.Model(udea.load("metals")).scores()

    def spoilt(columns, batch):
        answer = simplex.simplex(columns, batch)
        spoil(answer)
        return answer

    monkeypatch.setattr(batches, "simplex", spoilt)
    batches.tally.clear()
    assert_allclose(udea.Model(udea.load("metals")).scores(), expected, atol=1e-8)
    assert batches.tally["exact"] >= 10


COLUMNS = ["score", "min_sigma", "best_score", "worst_score", "stability"]


def without_the_simplex(monkeypatch):
    monkeypatch.setattr(
        batches, "simplex", lambda columns, batch: Solution.blank(*batch.b.shape, 0)
    )
    batches.tally.clear()


@pytest.mark.parametrize("seed", range(20))
def test_fractions_alone_give_the_same_results(monkeypatch, seed):
    expected = random_model(seed).summary(0.7)[COLUMNS]
    without_the_simplex(monkeypatch)
    assert_allclose(random_model(seed).summary(0.7)[COLUMNS], expected, 1e-6, 1e-6)
    assert batches.tally["exact"] > 0


@pytest.mark.parametrize("name", ["schools", "power", "metals", "rice"])
def test_bundled_data_seldom_need_the_last_resort(name):
    batches.tally.clear()
    model = udea.Model(udea.load(name))
    model.summary(1), model.peers(0.5)
    assert batches.tally["exact"] < batches.tally["solved"] / 100


def test_a_warm_start_saves_pivots(monkeypatch):
    priced, cheapest = [], pricing.Columns.cheapest
    monkeypatch.setattr(
        pricing.Columns, "cheapest", lambda self, *a: priced.append(len(a[0])) or cheapest(self, *a)
    )
    model = udea.Model(udea.load("rice"))
    model.scores(20)
    cold, priced[:] = sum(priced), []
    model.scores(20.2)
    assert sum(priced) < cold / 4


@pytest.mark.parametrize("orientation", ["input", "output"])
def test_many_rounds_of_sifting_change_nothing(monkeypatch, orientation):
    data = dataset(np.random.default_rng(0).uniform(1, 9, (1500, 5)), 3)
    monkeypatch.setattr(extreme_units, "CHEAP", 0)
    sifted = udea.Model(data, orientation=orientation).scores()
    monkeypatch.setattr(extreme_units, "SMALL", len(data))
    assert_allclose(sifted, udea.Model(data, orientation=orientation).scores(), rtol=1e-9)


def test_chunks_on_threads_change_nothing(monkeypatch):
    expected = udea.Model(udea.load("rice")).min_sigma()
    monkeypatch.setattr(batches, "INVERSE_CELLS", 3600)
    assert_allclose(udea.Model(udea.load("rice")).min_sigma(), expected, rtol=1e-9)


@pytest.mark.parametrize("reports", [1, 4, 7])
def test_an_interrupt_does_no_harm(reports):
    data = dataset(np.random.default_rng(0).uniform(1, 9, (500, 4)), 2)
    model, heard = udea.Model(data), []

    def interrupt(label, share):
        heard.append(label)
        if len(heard) == reports:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), listening(interrupt):
        model.summary()
    assert_allclose(model.min_sigma(), udea.Model(data).min_sigma(), rtol=1e-9)

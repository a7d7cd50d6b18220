import numpy as np
import pytest
from scipy.optimize import approx_fprime
from sklearn.datasets import make_moons
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.estimator_checks import parametrize_with_checks

from epilib.classifiers import FeedforwardClassifier
from epilib.classifiers._marquardt import _stepper
from epilib.papers import yang2019


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@parametrize_with_checks(
    [
        FeedforwardClassifier(4, max_iter=30),
        FeedforwardClassifier(
            4, weight_decay=0.1, scaling="standard", validation_fraction=0, max_iter=30
        ),
    ]
)
def test_scikit_learn_contract(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    ("n", "n_outputs", "small"), [(8, 1, True), (600, 1, False), (40, 3, False)]
)
@pytest.mark.parametrize("decay", [0, 0.7])
def test_a_step_is_that_of_the_numerical_jacobian(n, n_outputs, small, decay):
    rng = np.random.default_rng(0)
    inputs = np.vstack([rng.standard_normal((3, n)), np.ones(n)])
    targets = rng.standard_normal((n_outputs, n))
    flat = rng.standard_normal(20 + 6 * n_outputs)

    def network(w):
        hidden = 1 / (1 + np.exp(-inputs.T @ w[:20].reshape(4, 5)))
        return (np.column_stack([hidden, np.ones(n)]) @ w[20:].reshape(6, -1)).T.ravel()

    J = approx_fprime(flat, network)
    errors = targets.ravel() - network(flat)
    expected = np.linalg.solve(
        J.T @ J + (0.5 + decay) * np.eye(len(flat)), J.T @ errors - decay * flat
    )
    weights = flat[:20].reshape(4, 5), flat[20:].reshape(6, -1)
    step = _stepper(weights, inputs, targets, inputs.T @ inputs if small else None, decay)(0.5)
    np.testing.assert_allclose(np.concatenate([part.ravel() for part in step]), expected, atol=1e-4)


def test_it_learns_a_curved_boundary_and_stops_early():
    X, y = make_moons(600, noise=0.2, random_state=0)
    model = FeedforwardClassifier(tol=0, random_state=0).fit(X[:300], y[:300])
    assert model.score(X[300:], y[300:]) > 0.93
    assert (np.diff(model.loss_curve_) < 0).all()
    assert model.n_iter_ == np.argmin(model.validation_curve_) + 1 + model.patience


def test_weight_decay_shrinks_the_weights_and_counts_in_the_loss():
    X, y = make_moons(80, noise=0.2, random_state=0)
    sizes = []
    for decay in (0.01, 1):
        model = FeedforwardClassifier(weight_decay=decay, validation_fraction=0, random_state=0)
        errors = 2 * y - 1 - model.fit(X, y).decision_function(X)
        sizes.append(sum((layer**2).sum() for layer in model.weights_))
        expected = (errors @ errors + decay * sizes[-1]) / len(y)
        assert model.loss_curve_[-1] == pytest.approx(expected, abs=2 * model.tol)
    assert sizes[1] < sizes[0] / 5


@pytest.mark.parametrize("scaling", ["range", "standard"])
def test_units_and_constant_features_do_not_matter(scaling):
    X, y = make_moons(80, noise=0.2, random_state=0)
    X = np.column_stack([X, np.full(80, 0.1)])
    model = FeedforwardClassifier(weight_decay=1, scaling=scaling, random_state=0)
    one, other = (model.fit(Z, y).decision_function(Z) for Z in (X, 1000 * X + 7))
    np.testing.assert_allclose(one, other, atol=1e-6)


@pytest.mark.parametrize("wrong", [{"weight_decay": -1}, {"scaling": "z"}])
def test_a_wrong_setting_is_named(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        FeedforwardClassifier(**wrong).fit(*make_moons(20, random_state=0))


def test_a_warm_start_goes_on_from_the_last_fit():
    X, y = make_moons(80, noise=0.2, random_state=0)
    model = FeedforwardClassifier(damping=10, validation_fraction=0, tol=0.01, random_state=0)
    cold = model.fit(X, y).loss_curve_
    assert model.fit(X, y).loss_curve_ == cold
    assert model.set_params(warm_start=True).fit(X, y).loss_curve_[0] < cold[0] / 2
    with pytest.raises(ValueError, match="warm_start needs the classes"):
        model.fit(X, y + 1)


def test_it_warns_when_cut_short():
    with pytest.warns(ConvergenceWarning, match="max_iter=2"):
        FeedforwardClassifier(max_iter=2, random_state=0).fit(*make_moons(50, random_state=0))


def test_rounding_does_not_decide_where_a_fit_ends(bonn):
    keep = np.isin(bonn.sets, ["C", "E"])
    X, y = yang2019.make_pipeline()[0].transform(bonn.signals[keep]), bonn.sets[keep]
    nudged = X * (1 + 1e-15 * np.random.default_rng(0).standard_normal(X.shape))
    for seed in range(20):
        one, other = (FeedforwardClassifier(random_state=seed).fit(Z, y) for Z in (X, nudged))
        np.testing.assert_allclose(one.decision_function(X), other.decision_function(X), atol=0.01)

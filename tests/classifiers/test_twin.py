import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs, make_moons
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GridSearchCV
from sklearn.multiclass import OneVsRestClassifier
from sklearn.utils.estimator_checks import parametrize_with_checks

from epilib.classifiers import TwinSVC, _twin_design, _twin_solver

pytestmark = pytest.mark.filterwarnings("error::sklearn.exceptions.ConvergenceWarning")


@parametrize_with_checks([TwinSVC(), TwinSVC(kernel="linear"), TwinSVC(n_centres=20)])
def test_estimator_checks(estimator, check):
    check(estimator)


def rows(model, X):
    if model.kernel == "rbf":
        X = np.exp(-cdist(X, model.centres_, "sqeuclidean") / (2 * model.sigma**2))
    return np.column_stack([X, np.ones(len(X))])


def general_qp(near, far, c, ridge):
    """The dual problem as the paper writes it, given to SciPy's SLSQP."""
    back = np.linalg.solve(near.T @ near + ridge * np.eye(near.shape[1]), far.T)
    Q = far @ back
    found = minimize(
        lambda a: (a @ Q @ a / 2 - a.sum(), Q @ a - 1),
        np.zeros(len(far)),
        jac=True,
        bounds=[(0, c)] * len(far),
        method="SLSQP",
        options={"ftol": 1e-14, "maxiter": 1000},
    )
    return back @ found.x


@pytest.mark.parametrize("first_working_set", [3, 256])
@pytest.mark.parametrize("options", [{"kernel": "linear"}, {}, {"n_centres": 11}])
def test_solution_is_that_of_a_general_qp_solver(options, first_working_set, monkeypatch):
    monkeypatch.setattr(_twin_solver, "_FIRST_WORKING_SET", first_working_set)
    X, y = make_moons(60, noise=0.3, random_state=0)
    model = TwinSVC(c1=0.3, c2=2.0, sigma=0.8, ridge=0.05, tol=1e-9, **options).fit(X, y)
    H, G = rows(model, X[y == 1]), rows(model, X[y == 0])
    expected = np.array([general_qp(G, H, 2.0, 0.05), -general_qp(H, G, 0.3, 0.05)])
    np.testing.assert_allclose(model.coef_[0], expected[:, :-1], atol=1e-5)
    np.testing.assert_allclose(model.intercept_[0], expected[:, -1], atol=1e-5)
    values = rows(model, X) @ expected.T
    np.testing.assert_allclose(model.surface_values(X)[:, 0], values, atol=1e-5)
    np.testing.assert_array_equal(model.predict(X), np.abs(values).argmin(1))


def test_newton_steps_shorten_a_badly_conditioned_fit(monkeypatch):
    X, y = make_moons(200, noise=0.4, random_state=0)
    model = TwinSVC(c1=100, sigma=0.3, ridge=1e-6, n_centres=30, tol=1e-6, max_iter=10**7)
    helped, passes = model.fit(X, y).decision_function(X), model.n_iter_
    monkeypatch.setattr(_twin_solver, "_PATIENCE", 10**7)
    np.testing.assert_allclose(model.fit(X, y).decision_function(X), helped, rtol=1e-3, atol=1e-3)
    assert 2 * passes < model.n_iter_


@pytest.mark.parametrize("n", [90, 91])
def test_rows_computed_in_blocks_give_the_same_model(n, monkeypatch):
    X, y = make_blobs(n, cluster_std=2.0, random_state=0)
    model = TwinSVC(tol=1e-9, class_weight={0: 2.0})
    kept = model.fit(X, y).decision_function(X)
    monkeypatch.setattr(_twin_design, "_KEPT", 0)
    monkeypatch.setattr(_twin_design, "_BLOCK", 700)
    np.testing.assert_allclose(model.fit(X, y).decision_function(X), kept, atol=1e-6)


def test_several_classes_are_each_set_against_the_rest():
    X, y = make_blobs(90, cluster_std=2.0, random_state=0)
    model = TwinSVC(c1=0.5, c2=2.0, tol=1e-9)
    expected = OneVsRestClassifier(model).fit(X, y).decision_function(X)
    np.testing.assert_allclose(model.fit(X, y).decision_function(X), expected, atol=1e-6)


def test_a_weight_of_two_counts_a_class_twice():
    X, y = make_moons(60, noise=0.3, random_state=0)
    weighted = TwinSVC(kernel="linear", tol=1e-9, class_weight={1: 2}).fit(X, y)
    twice = np.r_[np.arange(60), np.flatnonzero(y)]
    repeated = TwinSVC(kernel="linear", tol=1e-9).fit(X[twice], y[twice])
    np.testing.assert_allclose(weighted.coef_, repeated.coef_, atol=1e-6)


@pytest.mark.parametrize("kernel", ["linear", "rbf"])
def test_perpendicular_distance_divides_by_the_normal(kernel):
    X, y = make_moons(60, noise=0.3, random_state=0)
    plain = TwinSVC(kernel=kernel, sigma=1.0).fit(X, y)
    perpendicular = TwinSVC(kernel=kernel, sigma=1.0, distance="perpendicular").fit(X, y)
    inner = np.eye(2) if kernel == "linear" else rows(plain, X)[:, :-1]
    lengths = [np.sqrt(u @ inner @ u) for u in plain.coef_[0]]
    np.testing.assert_allclose(perpendicular.surface_values(X), plain.surface_values(X) / lengths)


def test_grid_search_with_text_labels():
    X, y = make_moons(120, noise=0.15, random_state=0)
    labels = np.array(["seizure", "none"])[y]
    search = GridSearchCV(TwinSVC(), {"sigma": [0.5, 100.0], "c1": [0.1, 1]}, cv=3).fit(X, labels)
    assert search.best_params_["sigma"] == 0.5
    assert search.best_score_ > 0.95


def test_a_rare_class_gets_centres():
    X = np.arange(200.0)[:, None]
    centres = TwinSVC(n_centres=10).fit(X, X[:, 0] < 3).centres_
    assert len(np.unique(centres)) == 10
    assert (centres < 3).sum() == 3


@pytest.mark.parametrize("options", [{}, {"kernel": "linear", "distance": "perpendicular"}])
def test_constant_features_give_finite_values(options):
    model = TwinSVC(**options).fit(np.zeros((10, 3)), [0, 1] * 5)
    assert np.isfinite(model.decision_function(np.zeros((2, 3)))).all()


def test_warns_when_it_has_not_converged():
    with pytest.warns(ConvergenceWarning, match="max_iter=2"):
        model = TwinSVC(max_iter=2).fit(*make_moons(60, noise=0.3, random_state=0))
    assert model.n_iter_ == 2


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("c1", 0),
        ("c2", -1),
        ("kernel", "poly"),
        ("sigma", "auto"),
        ("sigma", 0),
        ("ridge", 0),
        ("ridge", 1e-300),
        ("n_centres", 0.5),
        ("distance", "near"),
        ("class_weight", "even"),
        ("class_weight", {0: -1}),
        ("tol", 0),
        ("max_iter", 0),
    ],
)
def test_an_impossible_parameter_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        TwinSVC(**{name: value}).fit(*make_moons(60, random_state=0))

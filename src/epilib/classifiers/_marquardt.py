"""Levenberg–Marquardt steps for a network with one logistic hidden layer.

A step is (JᵀJ + μI)⁻¹Jᵀe, for errors e, their Jacobian J and damping μ. An entry of J is an input
times a hidden unit's slope times an output weight, so the products are built from those factors
and J itself is never formed. With a weight decay λ the step from the weights w is
(JᵀJ + (μ + λ)I)⁻¹(Jᵀe − λw). Samples are columns here, and the inputs end in a row of ones.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.linalg.lapack import dposv

from epilib._types import Floats

Weights = tuple[Floats, Floats]  # of the hidden and the output layer; a last row holds the biases
Stepper = Callable[[float], Weights]

# With less damping the system is so nearly singular that rounding decides where a fit ends, and one
# network in ten differs between processors.
_LEAST_DAMPING, _MOST_DAMPING = 1e-3, 1e10
_CHEAPER_BELOW = 1.25  # samples a weight, below which a system in the samples is the quicker
_BLOCK = 512  # samples whose derivatives are held at a time


def _hidden(weights: Weights, inputs: Floats) -> Floats:
    """Return the hidden units' outputs, and a row of ones."""
    hidden = np.ones((len(weights[1]), inputs.shape[1]))
    hidden[:-1] = 0.5 + 0.5 * np.tanh((0.5 * weights[0].T) @ inputs)  # the logistic function
    return hidden


def outputs_of(weights: Weights, inputs: Floats) -> Floats:
    """Return the network's outputs."""
    return weights[1].T @ _hidden(weights, inputs)


def loss_of(weights: Weights, inputs: Floats, targets: Floats) -> float:
    """Return the mean squared error."""
    errors = targets - outputs_of(weights, inputs)
    return float(np.vdot(errors, errors)) / errors.size


def _solve(gram: Floats, right: Floats, damping: float) -> Floats:
    """Solve the damped system. One that is still singular gives no step, and so more damping."""
    system = gram.copy()
    system.flat[:: len(gram) + 1] += damping
    _, solution, failed = dposv(system.T, right, lower=True, overwrite_a=True)
    return np.zeros_like(right) if failed else solution


def _stepper(
    weights: Weights, inputs: Floats, targets: Floats, overlap: Floats | None, decay: float = 0.0
) -> Stepper:
    hidden = _hidden(weights, inputs)
    slopes = hidden[:-1] * (1 - hidden[:-1])
    errors = targets - weights[1].T @ hidden
    onward = weights[1][:-1]

    def pull_back(values: Floats) -> Weights:  # Jᵀ times values
        return inputs @ (slopes * (onward @ values)).T, hidden @ values.T

    if overlap is not None:  # the same step from a smaller system: Jᵀ(JJᵀ + μI)⁻¹e
        gains = slopes * onward
        small = gains.T @ gains.copy()  # BLAS's symmetric product is slower at this shape
        small *= overlap
        small += hidden.T @ hidden.copy()
        # Jw: to first order, what the outputs lose as the weights shrink to nothing
        reach = (gains * (weights[0].T @ inputs)).sum(0) + weights[1][:, 0] @ hidden

        def small_step(damping: float) -> Weights:
            shrink = decay / (damping + decay)
            solution = _solve(small, errors[0] + shrink * reach, damping + decay)
            first, second = pull_back(solution[None])
            return first - shrink * weights[0], second - shrink * weights[1]

        return small_step

    n_first, n_outputs = weights[0].size, len(targets)
    products = np.zeros((n_first + len(hidden),) * 2)
    for start in range(0, inputs.shape[1], _BLOCK):
        block = slice(start, start + _BLOCK)
        factors = np.empty((len(products), hidden[:, block].shape[1]))
        first = factors[:n_first].reshape(*weights[0].shape, -1)
        np.multiply(inputs[:, None, block], slopes[:, block], out=first)
        factors[n_first:] = hidden[:, block]
        products += factors @ factors.T
    spread = np.tile(onward, (len(inputs), 1))
    gram = np.empty((n_first + weights[1].size,) * 2)
    gram[:n_first, :n_first] = products[:n_first, :n_first] * (spread @ spread.T)
    mixed = products[:n_first, n_first:, None] * spread[:, None]
    gram[:n_first, n_first:] = mixed.reshape(n_first, -1)
    gram[n_first:, :n_first] = gram[:n_first, n_first:].T
    gram[n_first:, n_first:] = np.kron(products[n_first:, n_first:], np.eye(n_outputs))
    gradient = np.concatenate([part.ravel() for part in pull_back(errors)])
    gradient -= decay * np.concatenate([part.ravel() for part in weights])

    def step(damping: float) -> Weights:
        flat = _solve(gram, gradient, damping + decay)
        return flat[:n_first].reshape(weights[0].shape), flat[n_first:].reshape(weights[1].shape)

    return step


def descend(
    weights: Weights, inputs: Floats, targets: Floats, damping: float, tol: float, decay: float
) -> Iterator[tuple[Weights, float]]:
    """Yield the weights and the loss after each step, until it is below ``tol`` or none helps."""

    def penalised(weights: Weights) -> float:
        size = sum(float(np.vdot(layer, layer)) for layer in weights)
        return loss_of(weights, inputs, targets) + decay * size / targets.size

    few_samples = len(targets) == 1 and inputs.shape[1] < _CHEAPER_BELOW * weights[0].size
    overlap = inputs.T @ inputs if few_samples else None
    loss = penalised(weights)
    while loss > tol:
        step = _stepper(weights, inputs, targets, overlap, decay)
        while True:
            first, second = step(damping)
            trial = (weights[0] + first, weights[1] + second)
            if (trial_loss := penalised(trial)) < loss:
                break
            damping *= 10
            if damping > _MOST_DAMPING:
                return
        weights, loss, damping = trial, trial_loss, max(damping / 10, _LEAST_DAMPING)
        yield weights, loss

"""Newton's method on the surface conditions, for a wave whose series converges too slowly.

Each digit more costs a steep, shallow wave a dozen orders, and the cost grows as the fourth power
of the order. Correcting the resummed wave by its own residual is far cheaper from there on.
"""

import numpy as np

from stokes_sym.waves.stokes.resummed import Floats, Surface, cosine_series

_STEPS = 14


@np.errstate(all="ignore")
def corrected(
    start: Surface, epsilon: float, kh: float, is_closed: bool, harmonics: int
) -> Surface | None:
    """Return the wave of half-height ε that is near `start`, or None if there is none.

    The unknowns are η at twice as many phases as there are harmonics, the harmonics c of u, and
    the constants in ψ − η = Q and ½|u|² − u + Gη = R, with the mean current U.
    """
    theta, j = np.linspace(0, np.pi, 2 * harmonics + 1), np.arange(1, harmonics + 1)
    cos, sin, count = np.cos(j * theta[:, None]), np.sin(j * theta[:, None]), len(theta)
    eta, speed = (
        np.polynomial.chebyshev.chebval(np.cos(theta), cosine_series(f)) for f in start[:2]
    )
    crest, G, U, R = eta[0], start.frequency**-2, start.current, start.bernoulli
    # With no Eulerian mean U is 0. In a closed tank it is −Q/kh.
    per_Q = -1 / kh if is_closed else 0.0

    def profiles(eta: Floats) -> tuple[Floats, Floats]:
        up, down = np.exp(j * (eta[:, None] - crest)), np.exp(-j * (eta[:, None] + crest + 2 * kh))
        return up + down, up - down

    if not np.isfinite([*eta, *speed, G, U, R]).all() or eta.max() > crest + epsilon:
        return None
    C, S = profiles(eta)
    if not np.isfinite(C).all():
        return None
    c = np.linalg.lstsq(C * cos, speed - U, rcond=1e-6)[0]
    Q = U / per_Q if per_Q else float(np.mean((S * cos) @ (c / j) - eta))
    mean, height = np.full(count, 1 / (count - 1)), np.zeros(count)
    mean[[0, -1]] /= 2
    height[[0, -1]] = 1, -1
    zeros, ones, sizes = np.zeros((count, 1)), np.ones((count, 1)), [np.inf]
    for _ in range(_STEPS):
        C, S = profiles(eta)
        U = per_Q * Q
        u, w, uz, wz = (C * cos) @ c + U, (S * sin) @ c, (S * cos) @ (j * c), (C * sin) @ (j * c)
        kinematic = (S * cos) @ (c / j) + (U - 1) * eta - Q
        dynamic = (u * u + w * w) / 2 - u + G * eta - R
        # The columns are for c, Q, G and R. The kinematic condition gives the change of η.
        by_others = np.hstack([S * cos / j, (per_Q * eta - 1)[:, None], zeros, zeros])
        rise, rise_by = kinematic / (1 - u), by_others / (1 - u)[:, None]
        lag, by_eta = (u - 1)[:, None], (u - 1) * uz + w * wz + G
        direct = np.hstack(
            [lag * C * cos + w[:, None] * S * sin, lag * per_Q, eta[:, None] / epsilon, -ones]
        )
        matrix = np.vstack([direct + by_eta[:, None] * rise_by, mean @ rise_by, height @ rise_by])
        gauges = mean @ (eta + rise), height @ (eta + rise) - 2 * epsilon
        misses = np.array([*(dynamic + by_eta * rise), *gauges])
        if not (np.isfinite(matrix).all() and np.isfinite(misses).all()):
            return None
        step = np.linalg.lstsq(matrix, -misses, rcond=1e-14)[0]
        change = rise + rise_by @ step
        sizes.append(np.abs(change).max() / epsilon)
        if sizes[-1] < 1e-14 or 1e-3 > sizes[-1] > sizes[-2] / 2:
            break
        eta, c, Q = eta + change, c + step[:-3], Q + step[-3]
        G, R = G + step[-2] / epsilon, R + step[-1]
    else:
        return None
    # Long waves have other solutions, with a second crest in the trough.
    is_single = (eta - np.minimum.accumulate(eta)).max() < 1e-2 * epsilon
    return Surface(eta, u, G**-0.5, U, R) if is_single and G > 0 and u.max() < 1 else None

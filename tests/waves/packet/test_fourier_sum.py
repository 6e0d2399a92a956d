"""The packet against the exact sum over its Fourier components, with the true dispersion."""

import functools
import math

import numpy as np
import pytest
import sympy as sp

import stokes_sym as ss

G, RHO = 9.81, 1025
x, y = sp.symbols("x y", real=True)
L = sp.Symbol("L", positive=True)
# Complex, and symmetric in neither x nor y, so that no term of the expansion drops out.
ENVELOPE = (1 + sp.I * x / L + y / (2 * L)) * sp.exp(-(x**2 + y**2) / (2 * L**2)) / 100


class FourierSum:
    """k = 1. Each field is the real part of what `field` returns."""

    def __init__(self, depth, length, x, y, z, t):
        nodes, weights = np.polynomial.hermite_e.hermegauss(24)
        p, q = (grid.ravel() for grid in np.meshgrid(nodes, nodes, indexing="ij"))
        # Multiplying the Gaussian by x/L multiplies its spectrum by -i p.
        amplitude = np.outer(weights, weights).ravel() / (2 * np.pi) * (1 + p - 0.5j * q) / 100
        self.kx, self.ky, self.depth, self.z = 1 + p / length, q / length, depth, z
        self.K = np.hypot(self.kx, self.ky)
        self.omega = np.sqrt(G * self.K * np.tanh(self.K * depth))
        self.eta = amplitude * np.exp(1j * (self.kx * x + self.ky * y - self.omega * t))

    def field(self, derivatives="", integrated=False):
        """Return a derivative of the potential, or of its integral over time."""
        K, sign = self.K, (-1) ** derivatives.count("z")
        profile = np.exp(K * self.z) + sign * np.exp(-K * (self.z + 2 * self.depth))
        terms = -1j * self.omega / K * self.eta * profile / -np.expm1(-2 * K * self.depth)
        rates = {"x": 1j * self.kx, "y": 1j * self.ky, "z": K, "t": -1j * self.omega}
        terms = terms * math.prod(rates[name] for name in derivatives)
        return np.sum(terms / rates["t"] if integrated else terms)

    def mean(self, of_xi, of_u):
        return (self.field(of_xi, integrated=True).conjugate() * self.field(of_u)).real / 2

    def drift(self, mean):
        forward = np.array([sum(self.mean(j, j + i) for j in "xyz") for i in "xyz"])
        backward = np.array([sum(self.mean(j + i, j) for j in "xyz") for i in "xyz"])
        return forward if mean == "classical" else (forward - backward) / 2


@functools.cache
def packet(depth, modulation):
    return ss.wave_packet(depth, modulation, ENVELOPE)


def order_of_error(depth, modulation, quantity, exact, mean="solenoidal", order=2):
    """Halve the bandwidth, at a fixed place in the packet after it has run 0.8 of its length."""
    function = ss.kernel(ss.derive(packet(depth, modulation), quantity, order, mean))
    omega = math.sqrt(G * math.tanh(depth))
    speed = omega / 2 * (1 + (0 if depth == math.inf else 2 * depth / math.sinh(2 * depth)))
    errors = []
    for length in (100, 200):
        t = 0.8 * length / speed
        phases = np.array([0, 1.5])  # a linear field's error oscillates with the wave
        at = {"y": 0.3 * length, "z": -0.4, "t": t}
        places = (1.3 * length + phases) - (1.3 * length - omega * t) % (2 * np.pi)
        values = at | {"k": 1, "omega": omega, "L": length, "g": G, "rho": RHO}
        error = [
            function(**{n: v for n, v in (values | {"x": x}).items() if n in function.arguments})
            - exact(functools.partial(FourierSum, depth, length, x=x, **at))
            for x in places
        ]
        errors.append(np.linalg.norm(error))
    return math.log2(errors[0] / errors[1])


@pytest.mark.parametrize("mean", ["solenoidal", "classical"])
@pytest.mark.parametrize(
    ("depth", "modulation"),
    [
        *((math.inf, m) for m in range(4)),
        *((1, m) for m in range(2)),
        *(pytest.param(*case, marks=pytest.mark.slow) for case in ((1, 2), (math.inf, 4))),
    ],
)
def test_the_error_of_the_drift_is_of_the_next_power(depth, modulation, mean):
    order = order_of_error(depth, modulation, "stokes_drift", lambda at: at().drift(mean), mean)
    assert order == pytest.approx(modulation + 1, abs=0.15)


LINEAR = {
    "elevation": lambda at: at().eta.sum().real,
    "potential": lambda at: at().field().real,
    "velocity": lambda at: np.array([at().field(axis).real for axis in "xyz"]),
    "pressure": lambda at: -RHO * (at().field("t").real + G * at().z),
}


@pytest.mark.parametrize("depth", [math.inf, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize("quantity", LINEAR)
def test_so_is_that_of_the_linear_wave(depth, quantity):
    order = order_of_error(depth, 2, quantity, LINEAR[quantity], order=1)
    assert order == pytest.approx(3, abs=0.15)


def transport(at, mean):
    nodes, weights = np.polynomial.legendre.leggauss(20)
    drifts = [at(z=(node - 1) / 2).drift(mean) for node in nodes]
    return weights @ np.array(drifts) / 2 * [1, 1, 0]


def divergence(at):
    return sum(at().mean(j + i, j + i) for i in "xyz" for j in "xyz")


@pytest.mark.slow
def test_so_are_those_of_the_transport_the_pumping_and_the_divergence():
    orders = [
        order_of_error(1, 2, "transport", lambda at: transport(at, "classical"), "classical"),
        order_of_error(1, 2, "transport", lambda at: transport(at, "solenoidal")),
        order_of_error(1, 2, "pumping", lambda at: at(z=0).drift("solenoidal")[2]),
        order_of_error(1, 2, "divergence", divergence, "classical"),
    ]
    assert orders == pytest.approx([3] * 4, abs=0.15)

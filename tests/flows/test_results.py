"""What a result says of itself, what it refuses, and how flows and results travel."""

import copy
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy as sp

import stokes_sym as ss

WAVE = "a*exp(k*z)*sin(k*x - omega*t)"
TWO = "a*exp(k*z)*sin(k*x - omega1*t) + b*exp(m*z)*sin(m*x - omega2*t)"


@pytest.fixture
def wave_file(tmp_path):
    (path := tmp_path / "wave.toml").write_text(f'order.1.potential = "{WAVE}"')
    return path


@pytest.mark.parametrize(
    "to", ["text", "latex", "json", "python", "c", "fortran", "julia", "matlab"]
)
def test_every_format_says_which_orders_were_taken_as_zero(run, wave_file, to):
    out = " ".join(run("derive", wave_file, "--order=4", "--to", to).out.split())
    assert "Orders 2 and 3 of the velocity were not given, and are taken as zero" in out


def test_eval_says_so_too_and_only_if_it_matters(run, wave_file):
    values = [f"--set={name}=1" for name in ("a", "k", "omega", "z")]
    assert "taken as zero" in run("eval", wave_file, "--order=4", *values).err
    assert run("eval", wave_file, *values).err == ""
    assert "Order 2 of" in repr(ss.derive(ss.Flow.read(wave_file), "lagrangian_mean"))
    assert "taken as zero" not in repr(
        ss.derive(ss.Flow({2: [0, 0, 0]}, potential={1: WAVE}), order=3)
    )


def test_a_streamfunction_that_looks_horizontal_gets_a_warning():
    with pytest.warns(ss.ValidityWarning, match="horizontal_streamfunction"):
        ss.Flow(streamfunction={1: "sin(y)*cos(x - t)"})


@pytest.mark.parametrize("quantity", ["transport", "pumping"])
def test_a_drift_that_grows_downward_has_no_transport(quantity):
    flow = ss.Flow(potential={1: WAVE})
    series = ss.derive(flow, quantity)
    for attempt in (
        lambda: ss.evaluate(flow, quantity, a=1, k=-0.5, omega=1),
        lambda: ss.evaluate(flow, quantity, digits=20, a=1, k=[1, -0.5], omega=1),
        lambda: series.subs(k=-0.5),
        lambda: series.subs(k="-m"),
        lambda: series.subs(k="m - 1").subs(m=0.5),
    ):
        with pytest.raises(ss.InputError, match="positive"):
            attempt()
    assert ss.evaluate(flow, "transport", a=1, k=0.5, omega=1)[0] == pytest.approx(0.125)


@pytest.mark.parametrize(
    ("omega1", "omega2"),
    [
        ("sqrt(g*k)", "sqrt(g)*sqrt(k)"),
        ("sqrt(9.81*0.1)", "0.9904544411531507"),
        ("0.30000000000000004*w", "0.3*w"),
        ("log(2*w)", "log(2) + log(w)"),
    ],
)
def test_a_value_cannot_hide_a_resonance(omega1, omega2):
    drift = ss.derive(ss.Flow(potential={1: TWO}))
    for attempt in (
        lambda: drift.subs(omega1=omega1, omega2=omega2),
        lambda: drift.subs(omega1=omega1).subs(omega2=omega2),
    ):
        with pytest.raises(ss.ResonanceError, match="omega"):
            attempt()
    assert drift.subs(omega1=omega1, omega2=f"1.000001*({omega2})")


def test_the_mean_of_a_packet_can_be_shown():
    mean = ss.lagrangian_mean(ss.wave_packet(modulation=0))
    assert "uS_2" in repr(mean) and mean._repr_latex_()


def test_equal_series_compare_equal():
    first, second = (ss.derive(ss.stokes_wave(), order=4) for _ in range(2))
    assert first == second and len({first, second}) == 1
    assert first.subs(a=1, k=2) == second.subs(k=2).subs(a=1) != first
    assert first != ss.derive(ss.stokes_wave(), order=4, mean="classical")


FLOWS = {
    "stokes": lambda: ss.stokes_wave("h", "zero-transport"),
    "generic": ss.generic_flow,
    "packet": lambda: ss.wave_packet(envelope="exp(-x^2/L^2)", modulation=0),
    "pair": ss.wave_pair,
    "s": lambda: ss.in_s_coordinates(ss.stokes_wave()),
    "chart": lambda: ss.stokes_wave().in_chart(ss.Chart(["X", "y", "z"], ["2*X", "y", "z"])),
    "profile": lambda: ss.Flow(
        streamfunction={1: "Re(f(z)*exp(i*(x - t)))"}, imaginary="i", complex="f"
    ),
    "paths": lambda: ss.ParticlePaths(["q + a*exp(r)*cos(t)", "s", "r"]),
}


@pytest.mark.parametrize("name", FLOWS)
def test_a_flow_and_its_results_can_be_pickled(name):
    flow = FLOWS[name]()
    drift, mean = ss.derive(flow), ss.lagrangian_mean(flow)
    twin, twin_drift, twin_mean = pickle.loads(pickle.dumps((flow, drift, mean)))
    assert type(twin) is type(flow) and twin.quantities == flow.quantities
    assert ss.derive(twin) == twin_drift == twin_mean.stokes_drift == drift
    assert repr(twin_drift) == repr(drift) == repr(copy.deepcopy(drift))


def test_a_pickle_does_not_need_the_file(wave_file):
    momentum = ss.mean_momentum(ss.Flow.read(wave_file))
    stored = pickle.dumps(momentum)
    wave_file.unlink()
    assert pickle.loads(stored).pseudomomentum == momentum.pseudomomentum


def test_threads_may_share_a_flow():
    def work(flow, mean, quantity):
        series = ss.derive(flow, quantity, 3, mean)
        return series, series.conditions

    def make():
        return ss.Flow(potential={1: "exp(z)*sin(x - t) + b*exp(2*z)*sin(2*y - w*t)"})

    jobs = [(m, q) for m in ("glm", "GLM") for q in ("stokes_drift", "displacement")]
    expected, flow, interval = [work(make(), *job) for job in jobs], make(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda job: work(flow, *job), jobs))
    finally:
        sys.setswitchinterval(interval)
    for (series, conditions), (right, its_conditions) in zip(found, expected, strict=True):
        assert conditions == its_conditions
        assert sp.expand(series.total - right.total).is_zero_matrix

"""Stokes drift and Lagrangian means: derive, verify, export.

The names listed here are the public interface. Each is imported on first use.
"""

import importlib
from typing import TYPE_CHECKING, Any

from stokes_sym.version import __version__ as __version__

if TYPE_CHECKING:
    from stokes_sym.errors import ConvergenceError as ConvergenceError
    from stokes_sym.errors import InputError as InputError
    from stokes_sym.errors import LimitError as LimitError
    from stokes_sym.errors import MissingExtraError as MissingExtraError
    from stokes_sym.errors import ResonanceError as ResonanceError
    from stokes_sym.errors import StokesSymError as StokesSymError
    from stokes_sym.errors import ValidityWarning as ValidityWarning
    from stokes_sym.flows.derive import LagrangianMean as LagrangianMean
    from stokes_sym.flows.derive import derive as derive
    from stokes_sym.flows.derive import evaluate as evaluate
    from stokes_sym.flows.derive import lagrangian_mean as lagrangian_mean
    from stokes_sym.flows.flow import Flow as Flow
    from stokes_sym.flows.momentum import MeanMomentum as MeanMomentum
    from stokes_sym.flows.momentum import mean_momentum as mean_momentum
    from stokes_sym.flows.paths.particle_paths import ParticlePaths as ParticlePaths
    from stokes_sym.geometry.charts import Chart as Chart
    from stokes_sym.identities.check import check as check
    from stokes_sym.identities.decision import Decision as Decision
    from stokes_sym.ledger.findings import Finding as Finding
    from stokes_sym.ledger.report import Report as Report
    from stokes_sym.ledger.verify import verify as verify
    from stokes_sym.numerics.convergence import Convergence as Convergence
    from stokes_sym.numerics.kernels import Kernel as Kernel
    from stokes_sym.numerics.kernels import kernel as kernel
    from stokes_sym.ocean.group import WaveGroup as WaveGroup
    from stokes_sym.ocean.sea import Sea as Sea
    from stokes_sym.ocean.sea.theories import Kinematics as Kinematics
    from stokes_sym.ocean.spectra import spectral_drift as spectral_drift
    from stokes_sym.output.formats import export as export
    from stokes_sym.series import Series as Series
    from stokes_sym.waves.generic import generic_flow as generic_flow
    from stokes_sym.waves.gerstner.wave import gerstner_wave as gerstner_wave
    from stokes_sym.waves.packet.wave import wave_packet as wave_packet
    from stokes_sym.waves.s_coordinates.chart import s_chart as s_chart
    from stokes_sym.waves.s_coordinates.form import in_s_coordinates as in_s_coordinates
    from stokes_sym.waves.stokes.wave import stokes_wave as stokes_wave
    from stokes_sym.waves.surface.pair import wave_pair as wave_pair
    from stokes_sym.waves.surface.waves import surface_waves as surface_waves

_HOMES = {
    "Flow": "flows.flow",
    "Series": "series",
    "derive": "flows.derive",
    "evaluate": "flows.derive",
    "lagrangian_mean": "flows.derive",
    "generic_flow": "waves.generic",
    "stokes_wave": "waves.stokes.wave",
    "wave_packet": "waves.packet.wave",
    "wave_pair": "waves.surface.pair",
    "surface_waves": "waves.surface.waves",
    "gerstner_wave": "waves.gerstner.wave",
    "in_s_coordinates": "waves.s_coordinates.form",
    "s_chart": "waves.s_coordinates.chart",
    "WaveGroup": "ocean.group",
    "Sea": "ocean.sea",
    "spectral_drift": "ocean.spectra",
    "Chart": "geometry.charts",
    "ParticlePaths": "flows.paths.particle_paths",
    "mean_momentum": "flows.momentum",
    "export": "output.formats",
    "kernel": "numerics.kernels",
    "check": "identities.check",
    "verify": "ledger.verify",
    "LagrangianMean": "flows.derive",
    "MeanMomentum": "flows.momentum",
    "Convergence": "numerics.convergence",
    "Kernel": "numerics.kernels",
    "Kinematics": "ocean.sea.theories",
    "Decision": "identities.decision",
    "Report": "ledger.report",
    "Finding": "ledger.findings",
    "StokesSymError": "errors",
    "InputError": "errors",
    "LimitError": "errors",
    "ResonanceError": "errors",
    "ConvergenceError": "errors",
    "MissingExtraError": "errors",
    "ValidityWarning": "errors",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'stokes_sym' has no attribute {name!r}")
    return getattr(importlib.import_module(f"stokes_sym.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

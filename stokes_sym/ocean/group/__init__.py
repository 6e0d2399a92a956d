"""The mean flow under a wave group: Stokes drift, return flow, set-down and net displacement."""

from stokes_sym.ocean.group.wave_group import WaveGroup

__all__ = ["WaveGroup"]

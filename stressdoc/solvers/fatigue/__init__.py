"""Fatigue and damage tolerance."""

from stressdoc.solvers.fatigue.counting import rainflow
from stressdoc.solvers.fatigue.crack_growth import crack_growth
from stressdoc.solvers.fatigue.fracture import residual_strength, stress_intensity
from stressdoc.solvers.fatigue.hole_stress import hole_stress
from stressdoc.solvers.fatigue.initial_flaw import initial_flaw
from stressdoc.solvers.fatigue.miner import miner
from stressdoc.solvers.fatigue.safe_life import safe_life
from stressdoc.solvers.fatigue.sn_life import sn_life

SOLVERS = (
    rainflow,
    sn_life,
    miner,
    hole_stress,
    safe_life,
    stress_intensity,
    residual_strength,
    crack_growth,
    initial_flaw,
)

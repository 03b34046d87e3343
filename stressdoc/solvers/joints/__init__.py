"""Fastened and bonded joints."""

from stressdoc.solvers.joints.flexibility import huth
from stressdoc.solvers.joints.group import bolt_group
from stressdoc.solvers.joints.lap import lap_joint
from stressdoc.solvers.joints.preload import bolt_cycle, bolt_preload
from stressdoc.solvers.joints.shear import bolt, rivet
from stressdoc.solvers.joints.slip import bolt_slip
from stressdoc.solvers.joints.springs import spring_model
from stressdoc.solvers.joints.tension import bolt_tension
from stressdoc.solvers.joints.tested import tested_fastener
from stressdoc.solvers.joints.thermal import thermal_joint

SOLVERS = (
    rivet,
    bolt,
    bolt_tension,
    tested_fastener,
    lap_joint,
    huth,
    spring_model,
    bolt_group,
    bolt_preload,
    bolt_cycle,
    bolt_slip,
    thermal_joint,
)

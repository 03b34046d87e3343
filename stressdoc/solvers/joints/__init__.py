"""Fastened and bonded joints."""

from stressdoc.solvers.joints.flexibility import huth
from stressdoc.solvers.joints.lap import lap_joint
from stressdoc.solvers.joints.shear import bolt, rivet
from stressdoc.solvers.joints.springs import spring_model
from stressdoc.solvers.joints.tension import bolt_tension
from stressdoc.solvers.joints.tested import tested_fastener

SOLVERS = (rivet, bolt, bolt_tension, tested_fastener, lap_joint, huth, spring_model)

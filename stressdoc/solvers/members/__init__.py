"""Statics, members and stability."""

from stressdoc.solvers.members.axes import axes, rotated, shifted, swapped, to_global, to_local
from stressdoc.solvers.members.buckling import column, plate_buckling
from stressdoc.solvers.members.clips import clip_allowable, tension_clip
from stressdoc.solvers.members.crippling import crippling
from stressdoc.solvers.members.discs import rotating_disc, round_plate
from stressdoc.solvers.members.frame import frame
from stressdoc.solvers.members.free_body import free_body
from stressdoc.solvers.members.mohr import principal_stresses
from stressdoc.solvers.members.section import section
from stressdoc.solvers.members.shafts import coil_spring, shaft, shaft_diameter
from stressdoc.solvers.members.shells import shrink_fit, thick_cylinder, thin_shell
from stressdoc.solvers.members.truss import truss

SOLVERS = (
    *(free_body, truss, frame),
    *(axes, shifted, rotated, swapped, to_local, to_global),
    *(tension_clip, clip_allowable),
    *(shaft, shaft_diameter, principal_stresses, coil_spring),
    *(thin_shell, thick_cylinder, shrink_fit, round_plate, rotating_disc),
    *(section, column, plate_buckling, crippling),
)

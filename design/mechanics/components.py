"""Names for the last axis of the arrays of forces and movements. Forces are in kN and moments in kN·m.

The global axes are right-handed: s along the cross beam, t along the wharf, z up.
A member's own axes are x from its start to its end, y horizontal, and z square to both.
"""

COMPONENTS = 6  # three along the axes, and then three about them
ALONG_AXES = slice(None, 3)  # the forces, or the displacements
ABOUT_AXES = slice(3, None)  # the moments, or the rotations

# A point, a displacement or a load per metre, in global axes.
ALONG_S = 0
ALONG_T = 1
ALONG_Z = 2
IN_PLAN = slice(None, 2)  # along s and t

# A load or a reaction, in global axes.
FORCE_S = 0
FORCE_T = 1
FORCE_Z = 2
MOMENT_S = 3
MOMENT_T = 4
MOMENT_Z = 5

# The forces in a member, in its own axes.
AXIAL = 0
SHEAR_Y = 1
SHEAR_Z = 2
TORSION = 3
BENDING_Y = 4  # about y: in the vertical plane through the member, which for a pile is the plane of its rake
BENDING_Z = 5  # about z: out of that plane
BENDING = slice(4, None)  # both of them

# The two moments that BENDING picks out.
IN_PLANE = 0
OUT_OF_PLANE = 1

# A load on a straight beam, in the beam's vertical plane.
LOAD_ALONG = 0
LOAD_DOWN = 1
LOAD_CLOCKWISE = 2

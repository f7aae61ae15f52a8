"""The group codes of the DXF Reference that are read. One number may mean a different thing in each kind of entity."""

# Any entity.
ENTITY_TYPE = 0
NAME = 2  # of a block or layer, or of the block that is inserted
LAYER = 8
POINT = 10  # its x
POINT_Y = 20
SECOND_POINT = 11  # a line's end, a text's alignment point, or the direction of an MTEXT or a table
ROTATION_DEGREES = 50
INVISIBLE = 60
COLOUR = 62  # negative for a layer that is switched off
IN_PAPER_SPACE = 67
FLAGS = 70
EMBEDDED_OBJECT = 101
EXTRUSION_Z = 230

# The HEADER section.
VARIABLE_NAME = 9

# TEXT, ATTRIB, ATTDEF and MTEXT.
TEXT = 1
TEXT_CHUNK = 3
TEXT_HEIGHT = 40
WIDTH_FACTOR = 41
HORIZONTAL_JUSTIFICATION = 72
TEXT_VERTICAL_JUSTIFICATION = 73
ATTRIBUTE_VERTICAL_JUSTIFICATION = 74

# MTEXT only.
WRAP_WIDTH = 41
LINE_SPACING_FACTOR = 44
ATTACHMENT_POINT = 71

# INSERT.
X_SCALE = 41
Y_SCALE = 42
COLUMN_SPACING = 44
ROW_SPACING = 45
COLUMN_COUNT = 70
ROW_COUNT = 71

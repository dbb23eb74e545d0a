"""The measures of text that all stages share. Lengths are in line heights."""

import numpy as np

# From a centre line.
CORE = 0.25  # ink this near is the line's own for certain
OFF_ROW = 0.35  # a line that stands less higher or lower is level with it
BODY = 0.5  # the letters' bodies end here, and another line is at least this far away
REACH = 1.0  # dots and vowel marks lie within this
OVERHANG = 1.5  # so do the longest tails; a shorter stretch of writing is no line of its own

# Along a line.
STEP = 1 / 8  # between samples of ink; a coarser one would skip strokes
LETTER = 1.0  # what is shorter shows no direction
THREE_FIGURES = 2.6  # in print
LONGEST_FIGURE = 3.3  # of a page's number or a column of figures; a column of words has longer lines
WORD = 4.5  # what is shorter is a figure, a table's cell or a catchword, and tells little of its angle or script
FULL_LINE = 12  # what is shorter may be a note; more says no more of its angle, or of which way is up
LONGEST_HALF = 14  # of an Arabic verse; a narrow column of prose is wider
SOME_TEXT = 25  # less on a whole page is a stamp or a flourish

OTHER_SIZE = 1.6  # a ratio of heights; lines of one text differ by less
SAME_TEXT = 1.35  # and the parts of one line by less than this
FEWEST_ALIKE = 3  # letters, cells or line ends that make a pattern; two may be chance
NEARLY_ALL = 0.85  # a share that allows for ragged edges and broken strokes
SAME_AXIS = 12  # degrees within which lines run one way
SHARPEST_TURN = np.cos(np.radians(50))  # that a pen stroke or a line takes and still goes on
FEWEST_POINTS = 16  # of ink; fewer are a speck, and have no angle
MOST_POINTS = 40_000  # of ink, for one measure of an angle; more only take longer

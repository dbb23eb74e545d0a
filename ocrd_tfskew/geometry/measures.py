"""The measures of text that all stages share. Lengths are in line heights."""

import numpy as np

# From a centre line.
BODY = 0.5  # the letters' bodies end here, and another line is at least this far away
REACH = 1.0  # dots and vowel marks lie within this
OVERHANG = 1.5  # so do the longest tails; a shorter stretch of writing is no line of its own

# Along a line.
LETTER = 1.0  # what is shorter shows no direction
WORD = 4.5  # what is shorter is a figure, a table's cell or a catchword, and tells little of its angle or script
FULL_LINE = 12  # what is shorter may be a note; more says no more of its angle, or of which way is up
SOME_TEXT = 25  # less on a whole page is a stamp or a flourish

SAME_AXIS = 12  # degrees within which lines run one way
SHARPEST_TURN = np.cos(np.radians(50))  # that a pen stroke or a line takes and still goes on
MOST_POINTS = 40_000  # of ink, for one measure of an angle; more only take longer

"""The numbers in `auto` that were chosen by measurement, each with its reason.

Tolerances that define a word, such as feasible, stand beside that definition.
"""

# The portfolio
# Ipopt finishes most models that it ever finishes within so many iterations.
FIRST_LOOK = 40
# With many decisions it often nears the rows only as it converges, so it is given so many.
LATE_LOOK = 160
# Ipopt's own default limit. Past it, a run from the guess must be nearly feasible and advancing.
LEADERS_ITERATIONS = 3000
# Those for which it goes on once overtaken, if the problem may have a better optimum.
REPRIEVE = 320
# Iterations with no headway after which a run has stalled, and the multiple of that after which
# it has stalled whatever its headway.
PATIENCE, CRAWL = 150, 25
# No run or initialiser keeps the others waiting for more than this share of the time limit.
SHARE_OF_TIME = 0.25
# Turns in all, and turns once a feasible point is known. Later ones hardly ever succeed.
TURNS, TURNS_ONCE_FEASIBLE = 24, 10

# Up to so many variables and rows a run takes milliseconds, and so many more are made for a
# nonconvex problem that came with no guess, each of at most so many iterations.
CHEAP, BASINS, BRIEF_ITERATIONS = 300, 2, 60
# Up to so many, an optimum that was launched by blocks is compared with the next launch's.
WORTH_A_RIVAL = 500
# Tearing is done in Python, and past so many variables takes longer than the other launches.
LARGEST_TORN = 20_000

# Verdicts
# Runs that go on from a refuted point. Each inflection or pole on the way costs one.
SECOND_RUNS = 8
# Launches that may look for a true optimum after one has ended in an endless valley.
TURNS_PAST_A_VALLEY = 2
# A local conflict ends the run once so many turns have found nothing better.
TURNS_THAT_AGREE = 3
# The share of the time limit for one search for a conflict, and the most seconds.
SHARE_FOR_A_CONFLICT, CONFLICT_SECONDS = 0.05, 2.0
# The share past the time limit in which a run that was cut short may still be made feasible.
OVERTIME = 0.04

# Feasibility restoration
# Starts in a turn before the best is launched, and the fewest while they take few steps: a choice
# among cheap ones buys a better objective for less than Ipopt would.
SAMPLES, CHOICES, FEW_STEPS = 8, 3, 25
# Steps that may pass without a third less violation.
RESTORATION_PATIENCE = 12
# From so many rows on, a factorisation is worth avoiding, and so many plain steps are tried first.
MANY_ROWS, SWEEPS = 1000, 40
# A start is moved by this share of its size, off bounds, kinks, zero slopes and symmetries.
NUDGE = 1e-3
# A guess that is violated so many times more than the origin tells nothing. One of whose
# violation the origin has only this share gives way to that for a turn of the blocks.
WILD, POOR = 1e5, 1e-2
# The radius of each sample, whether it may be negative, and the share of its range that it uses.
# Most models are written so that positive numbers of one size make sense. The rest need variety.
SAMPLE_SHAPES = (
    (1.0, False, 0.1), (0.1, False, 1.0), (10.0, False, 0.1), (1.0, True, 1.0),
    (100.0, False, 1.0), (10.0, True, 1.0), (1.0, False, 1.0), (0.01, True, 1.0),
    (1e3, False, 0.1), (3.0, True, 1.0), (1e4, True, 1.0),
)  # fmt: skip

# Blocks
# Up to this share of decisions, a model is a design problem built on a simulation.
FEW_DECISIONS = 0.05
# A turn is so many steps on the largest block. A step costs as much as its rows and so many more.
BLOCK_STEPS, STEP_OVERHEAD = 1500, 300
# Random starts that a block gains with each pass, and those that a small block has from the first.
DRAWS, DRAWS_WHEN_SMALL, SMALL_BLOCK = 6, 8, 100
# Starts in the kernel for a small block with no guess, if its constants are within this ratio.
QUICK_STARTS, ONE_SIZE = 24, 1e4
# With this share of a block's defaults shown wrong by solved variables, they get only so many steps
# before the other starts. A flowsheet that Newton's method solves from them takes under 10.
ASTRAY, BRIEF_STEPS = 0.25, 12
# When a block has no root: the blocks before it that are asked for another, and the starts of each.
ANCESTORS, OTHER_ROOT_DRAWS = 8, 6
# Steps of a local method, and those after which it must have gained a tenth.
ROOT_STEPS, ROOT_PATIENCE = 60, 15
# A variable that no solved one vouches for gives way so many times more readily.
LOOSE = 30.0
# A projection on some rows is only a start. It is damped enough to stay near where it began.
PROJECTION_STEPS, CAUTION = 40, 0.01
# A descent on logarithmic scales: its steps, and its damping for each unit of residual.
LOG_STEPS, LOG_CAUTION = 100, 0.15
# Without this share of a source, what is absent at the inlet, such as biomass, would stay absent.
TRICKLE = 0.01

# Suspect roots
# A default of 0 or 1 did not foresee a value past this.
FAR = 100.0
# A real guess is seldom wrong by more than this factor.
LEAP = 10.0
# The share of a singular block's variables that must be paired off for its root to be trivial.
COLLAPSED = 0.4
# The pairs that are pulled apart. Then the factors by which the two start lower and higher, and
# the ratio at which they are kept: the last suits phases near a critical point.
PAIRS, SEPARATIONS = 2, ((0.3, 10.0, 10.0), (0.1, 3.0, 20.0), (0.03, 1.0, 5.0), (0.5, 2.0, 1.5))
# Values at which an idle variable is tried, which are a tenth apart in a range of 10 to 350 K,
# and the best of them that are starts.
SCAN, SCAN_STARTS = 40, 3
# The blocks that are judged in a root which the block solver did not reach.
JUDGED = 300
# Random starts in search of a better root than a gravely suspect one. A block of up to so many
# rows is cheap enough to get a few for a far root, too.
SECOND_DRAWS, TINY_BLOCK, FAR_DRAWS = 12, 30, 3

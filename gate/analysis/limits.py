"""Every limit and threshold of the analysis, with its reason.

Past a limit the analysis forgets or merges, which can lose a proof or a finding but never makes a
false proof. Only the first group is assumed to be true of the program.
"""

# What is assumed of sizes. The manual lists these.

MAX_STRING = 1 << 28  # characters; a few lengths can then be added in an `int`
MAX_OBJECT = 1 << 40  # elements that a cursor moves; sums of offsets then stay far from wrapping
MAX_ARGUMENTS = 1 << 20  # more than any system passes to `main`

# Steps. One step is one instruction run on one state.

FUNCTION_STEPS = 400_000  # past this a function is skipped, and named
STEPS_PER_INSTRUCTION = 10  # what each new instruction earns; straight code spends about that
FREE_STEPS = 400  # a function that ends within these is small enough to keep every path apart
LAVISH_STEPS = 1000  # overspent; from here fewer paths are kept apart
THOROUGH_STEPS = 2500  # from here loops are not unrolled, nor their invariants tightened
CAREFUL_STEPS = 5000  # from here only the cheapest invariants are guessed
ELIMINATIONS_PER_STEP = 16  # of a symbol from inequalities, which take the time of one step
LOOP_STEPS = 100_000  # past these, a loop that has not settled forgets all that it may change
WRITER_STEPS = 4000  # for a writer of a static integer, which is run only for its stores

# Trials

TRIAL_STEPS = 4000  # beyond what its instructions earn; a trial then ends with what it has found
TRIAL_PASSES = 3  # of a loop: one sets a fault up, the next commits it, the last reads on
INNER_PASSES = 2  # of a loop inside that
TRIAL_WIDTH = 4  # states that are kept where paths meet

# Calls. A weight counts the tokens of a body as written.

CALL_STEPS = 1500  # for a body that is given a buffer or data; enough for a few loops
STRING_STEPS = 160  # for one that is only given a caller's string; enough for one loop
PLAIN_STEPS = 40  # for any other; enough for an accessor
TOKENS_PER_STEP = 3  # a body with more is sure to need more steps than it gets
SMALL_WEIGHT = STRING_STEPS * TOKENS_PER_STEP  # a heavier function is only summarised
WRAPPER_WEIGHT = 200  # of an allocator that is worth reading another file for
TINY_WEIGHT = PLAIN_STEPS * TOKENS_PER_STEP
WEIGHTS = (TINY_WEIGHT, WRAPPER_WEIGHT, SMALL_WEIGHT)  # all that a caller tests
BODIES_DEEP = 3  # tiny ones; a change to such a function reaches this many callers up
SMALL_STRUCT = 64  # bytes; a larger one is the program's state, and not a buffer with its bounds
SHORT_MAIN = 150  # sites; a longer `main` cannot afford to run every small callee
FORWARDER_SITES = 4  # of a function that only passes things on
SUMMARY_STEPS = 40_000  # past which a function has no summary, since callers would wait for it
ROUGH_STEPS = 2000  # past which a summary that leaves out a callee is finished with the least care
SUMMARY_SITES = 500  # a function with more, and with a loop, seldom ends within those
NEEDS = 32  # of one summary; each costs every call a few steps
LIFTED_CANDIDATES = 96  # that are looked at for those
SUMMARY_GUARDS = 24  # of one need or case; a state holds about twice as many
SUMMARY_NUMBERS = 16  # of the callee's own, in one need or case
INPUT_DEPTH = 2  # of pointers from a parameter: a cursor, and its buffer
FORWARDED_CALLS = 64  # that are followed below one call; each may cost a summary
FORWARDED_STEPS = 3000  # for all of those together; enough for two bodies with loops
RECURSIONS = 1  # more calls of a function below itself, the last of which stands for all
EFFECTS_DEEP = 3  # calls below a function: a logger, its formatter and its sink
RECENT_FUNCTIONS = 512  # whose plans and extents are kept between analyses; no result changes
WRAPPERS_DEEP = 5  # around `exit` or `free`

# States

FULL_WIDTH = 6  # states kept apart at first: enough for the return codes of a usual callee
COMPARED_KINDS = 12  # of states, past which the last two are merged, since pairs are quadratic
SPLIT_STATES = 12  # past these, a comparison that is used as a number no longer splits them
SMALL_CONSTANT = 4  # a number up to this looks like a flag or a return code, and is kept apart
DECISIONS = 48  # that a state remembers; older ones seldom bear on a check
RECALLED_CALLS = 6  # whose results are remembered, for when a pure one is made again
CALL_TARGETS = 8  # of one function pointer; each is a call of its own

# Memory

CELLS = 48  # of one object; each is compared at every merge
MOVING_CELLS = 6  # at offsets that are not constant; each costs a query at every access
ALIASES = 12  # of one object; each is forgotten at every write
ANCHORS = 4  # strings in one object that merges and loops keep track of
MERGED_POINTER_DEPTH = 2  # pointers followed from a merged object, so that a list is not unrolled
TERMINATORS = 3  # remembered, to know when a cursor steps over one
COPIES = 6  # remembered, to know that a copy equals its source
INITIAL_TEXT = 4096  # bytes of an initialiser that are kept as text
TABLE_ROWS = 1024  # that one read of a table may range over
TABLE_ROWS_APART = 8  # pointers in a table that each get a state, as for a dispatch
TABLE_ITEMS = 24  # that are copied along with a struct
SPLIT_WRITE_RANGE = 16  # places of a write into known text that are worth three states

# Merges and loops

MERGE_CANDIDATES = 24  # facts tried about the new symbols; each costs a query on each side
CONDITIONAL_FACTS = 8  # of one side that are kept behind a flag
MERGES_DEEP = 64  # that a result is followed back through, to the constants that it is one of
FAR_BOUND = 1 << 32  # a bound beyond this says no more than the type does
UNROLLED_PASSES = 24  # enough for the octal digits of 64 bits
UNROLLED_COUNT = 16  # a loop that counts further is cheaper with an invariant
UNROLLING_STEPS = 600  # for one loop, after which its other passes get an invariant
GUESSES = 48  # at one loop's invariant; as many as a state holds inequalities
PAIRED_COUNTERS = 6  # that are related two by two, which is quadratic
WEAKENINGS = 6  # of one guess, before it is dropped; each costs a pass
SMALL_MOVE = 1 << 12  # of a counter in one pass; a larger bound only says that it is not known
CHECKING_PASSES = 10  # after which all guesses are dropped
PATIENT_PASSES = 40  # after which it forgets all that it may change
LOOP_PASSES = 60  # after which a loop is taken not to settle
RETRY_STEPS = 20_000  # past these, a starved loop gets no second helping

# The library

PRINTED_PIECES = 8  # of one format that get a segment each; an object holds about twice as many
SCANNED_APART = 3  # conversions whose failures each get a state
VECTOR_ARGUMENTS = 8  # of `execv` that are searched for `-c`

# Evidence

RANKED_PATHS = 6  # on which one check fails; the rest are seldom different
PATH_STEPS = 400  # searched for what a failure depends on
NEAR_STEPS = 40  # searched for the tests that lead to it
SELECTING_STEPS = 12  # taken as those that set its path apart
ROUNDINGS = 8  # floating operations that are followed back to one value
OVERSHOOT = 8  # bytes; a guard that lets more through is a guard against something else
NEAR_GUARD = 16  # steps of a path, within which a test is taken to be about an access
MERGES_NEAR = 2  # that such a test may lie behind
SMALLEST_BLOCK = 16  # bytes; a smaller constant that is given for memory may as well be an index
LONGEST_FIELD = 1 << 16  # elements; a bound beyond this is a check of sanity, and about no array
SHOWN_VALUES = 4  # in a message
SHOWN_EXCESS = 64  # bytes that a guard lets through, past which it is a guard of something else
SHOWN_CASES = 4  # by `explain`
SOLVER_RESOURCES = 400_000  # z3's own count of work, which is the same on every machine
SOLVER_STEPS = 2500  # of the paths in one query; the oldest are left out
SOLVER_MOVE = 1 << 20  # of a counter in one pass, past which it is taken as arbitrary
SOLVER_PASSES = 1 << 33  # of a loop in a run that counts as evidence: enough to wrap 32 bits
SOLVER_NESTING = 2  # of loops whose last pass is spelled out, each of which triples the query
SOLVER_CHOICES = 8  # of a counter's step that are spelled out, so that the query stays linear

"""Bounds on what one file may cost. Each is far above real use; docs/frontend.md lists them."""

from gate.sources import MAX_FILE_BYTES

MIB = 1 << 20

FILE_BYTES = MAX_FILE_BYTES
OUTPUT_BYTES = 64 * MIB  # of a unit, once its macros are expanded
INCLUDE_DEPTH = 200  # the default of GCC and Clang, which enforce it
PREPROCESSOR_RUNS = 16  # one more for each level of `#include MACRO`
COMPILER_MEMORY = 2048 * MIB
COMPILER_SECONDS = 20
DECLARATION_TOKENS = 1_000_000
TOKENS_BEFORE_NAME = 5000  # in one declaration, where attributes must find their names
NESTING = 256  # of brackets
LITERAL_TYPE_NESTING = 4  # of compound literals inside each other's type
INITIALISED_ELEMENTS = 1_000_000
STEPS_PER_TOKEN = 100  # an operand may be lowered for its type, and again for its value
DERIVED_CONFIGURATIONS = 4
FORCED_ROUNDS = 3  # more configurations, in which the tests of `#if` are forced
PYTHON_FRAMES = 12_000  # the parser takes about ten for a bracket, and three for an `else if`

"""The pieces of C that programs are made of, in a module for each subject.

`$d` is a buffer of `$cap` bytes, `$s` and `$t` are strings, `$n` is a number, `$c` and `$e` are
characters, `$k` is a small constant and `$r` the result. Any other `$name` is a new variable, and
a `$Name` is new at file scope. Statements are separated by ` | `, and each gets its own line. A
line after `^` is at file scope. One process makes many runs, so set a global before reading it.

  ⟦one¦other⟧          a free choice
  «right¦wrong¦wrong»  a place where a program may slip
  ⟪safe¦risky⟫         a slip that every program makes, unless it is compared with its base

A subject has some of these lists. All but a tangle may become the body of a function.

  FILLS    leave a string in $d
  EDITS    change the string in $d
  STRINGS  give a string that outlives the function
  NUMBERS  give a number, far from the limits of its type
  TANGLES  stay in `main`, have a string in $d, and may give either
"""

from tests.soundness.idioms import (
    arguments,
    containers,
    counted,
    floats,
    guards,
    library,
    storage,
    structs,
    tangles,
    text,
)

KINDS = ("FILLS", "EDITS", "STRINGS", "NUMBERS", "TANGLES")
COMMON = (text, text, text, tangles)
SPECIAL = (arguments, containers, counted, floats, guards, library, storage, structs)


def of(subject):
    """Each of its idioms, after its kind."""
    return [(kind, idiom) for kind in KINDS for idiom in getattr(subject, kind, ())]

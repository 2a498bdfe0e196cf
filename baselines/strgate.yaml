# Findings that strgate does not report. Change it with `strgate baseline`.
version: 1
findings:
  - path: examples/notes/main.c
    function: greet
    rule: out-of-bounds-write
    code: strcpy(user, name)
    level: error
    capacity: 33
    id: 6d38b5992e6a
    reason: Left in on purpose, so that the demo has an old fault.

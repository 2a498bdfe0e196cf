# Findings that strgate does not report. Change it with `strgate baseline`.
version: 1
findings:
  - path: src/names.c
    function: by_contract
    rule: out-of-bounds-write
    code: read_name(name, BUFSIZE + 1)
    level: error
    capacity: 16
    id: f98e9681e51e
    reason: Present when strgate was adopted.
  - path: src/names.c
    function: released_twice
    rule: double-free
    code: free(block)
    level: error
    id: 49fffb2ed00f
    reason: Present when strgate was adopted.
  - path: src/names.c
    function: through_a_call
    rule: out-of-bounds-write
    code: append(label, "number one")
    level: error
    capacity: 16
    id: 376c4f9e2772
    reason: Present when strgate was adopted.
  - path: src/names.c
    function: twins
    rule: out-of-bounds-write
    code: strcpy(name, text)
    level: error
    capacity: 16
    id: a3fe8505c870
    reason: Present when strgate was adopted.
  - path: src/names.c
    function: twins
    rule: out-of-bounds-write
    code: strcpy(name, text)
    level: error
    capacity: 16
    id: ee6c0d94c2a4
    reason: Present when strgate was adopted.

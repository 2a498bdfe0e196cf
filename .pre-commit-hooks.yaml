# Both hooks find their own files: a deletion or a header can break a file that did not change.
# They are verbose because pre-commit would hide the warnings and skipped code of a run that passes.
- id: strgate
  name: strgate
  description: Block the string and buffer faults that a commit or a push adds to C code.
  entry: strgate check
  language: python
  stages: [pre-commit, pre-push]
  always_run: true
  pass_filenames: false
  require_serial: true
  verbose: true
  minimum_pre_commit_version: "3.2.0"

- id: strgate-scan
  name: strgate (whole repository)
  description: Block every string and buffer fault in C code that the baseline does not accept.
  entry: strgate scan
  language: python
  stages: [pre-commit, pre-push, manual]
  always_run: true
  pass_filenames: false
  require_serial: true
  verbose: true
  minimum_pre_commit_version: "3.2.0"

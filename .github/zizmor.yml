rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions follow their major tag; anyone else's needs a hash.
        actions/*: ref-pin
        github/*: ref-pin
        "*": hash-pin

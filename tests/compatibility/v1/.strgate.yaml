version: 1
include-dirs: [include]
defines: [HAVE_STRLCPY, BUFSIZE=16]
exclude: [vendor/**]
contracts: [contracts/*.h]
fail-on: warning
rules: {integer-overflow: off, null-dereference: note}

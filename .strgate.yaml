# The gate on this repository is for examples/. These hold no program.
exclude: [/rules, /tests]

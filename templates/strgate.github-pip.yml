name: strgate
on:
  pull_request:
  merge_group:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  strgate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      # Without -I, Python would import modules from the repository under review.
      - run: python -I -m pip install --quiet "$PACKAGE"
        env:
          PACKAGE: GIT_ADDRESS
      - run: strgate check --format github --report "markdown:$GITHUB_STEP_SUMMARY"

name: strgate
on:
  pull_request:
  merge_group:
  push:
    branches: [main]
permissions:
  contents: read
  security-events: write  # for the SARIF upload
  actions: read           # for the upload, in a private repository
jobs:
  strgate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/strgate@REVISION

name: strgate
description: Block the string and buffer faults that a change adds to C code. Needs no build.
branding:
  icon: shield
  color: blue

inputs:
  base:
    description: The revision to compare with. By default it comes from the event.
    default: ""
  fail-on:
    description: The lowest level that blocks (error, warning, note or never). By default, as in .strgate.yaml, else error.
    default: ""
  policy:
    description: Whose config, contracts, baseline and inline ignores apply (head or base). With base, a change cannot waive its own findings.
    default: head
  working-directory:
    description: The folder that holds the checkout, where actions/checkout has a `path`.
    default: .
  upload-sarif:
    description: Whether to upload the results to code scanning (true or false).
    default: "true"
  comment:
    description: Whether to keep one comment with the findings and their patches on the pull request (true or false).
    default: "false"
  args:
    description: More options for `strgate check`, quoted as for a shell. Nothing is expanded.
    default: ""

outputs:
  sarif-file:
    description: The path of the SARIF report. Empty if the check could not run.
    value: ${{ steps.check.outputs.sarif-file }}
  new-findings:
    description: How many new findings were reported. Empty if the check could not run.
    value: ${{ steps.check.outputs.new-findings }}

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v7
      with:
        python-version: "3.11"
        update-environment: false

    # Without -I, Python would import modules from the repository under review.
    - id: install
      name: Install strgate
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        venv=$(mktemp -d "$RUNNER_TEMP/strgate-venv.XXXXXX")
        "$PYTHON" -I -m venv "$venv"
        python="$venv/bin/python"
        [ -e "$python" ] || python="$venv/Scripts/python.exe"
        "$python" -I -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
        echo "python=$python" >> "$GITHUB_OUTPUT"

    - id: restore
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/strgate-cache
        key: strgate-${{ runner.os }}-${{ github.sha }}
        restore-keys: strgate-${{ runner.os }}-

    - id: check
      name: Check the change
      shell: bash
      env:
        PYTHON: ${{ steps.install.outputs.python }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_POLICY: ${{ inputs.policy }}
        INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        INPUT_UPLOAD_SARIF: ${{ inputs.upload-sarif }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_ARGS: ${{ inputs.args }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: |
        mkdir -p "$RUNNER_TEMP/strgate-cache"
        "$PYTHON" -I -m gate.cli.action

    - id: comment
      name: Comment on the pull request
      if: steps.check.outputs.comment == 'true'
      continue-on-error: true
      shell: bash
      env:
        PYTHON: ${{ steps.install.outputs.python }}
        GITHUB_TOKEN: ${{ github.token }}
        COMMENT_FILE: ${{ steps.check.outputs.comment-file }}
        HAS_NEWS: ${{ steps.check.outputs.has-news }}
      run: |
        "$PYTHON" -I -m gate.cli.comment

    - id: save
      if: steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/strgate-cache
        key: strgate-${{ runner.os }}-${{ github.sha }}

    - id: upload
      if: steps.check.outputs.upload == 'true'
      continue-on-error: true
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.check.outputs.sarif-file }}
        checkout_path: ${{ steps.check.outputs.root }}
        category: strgate

    - id: refused
      name: Explain the refused upload
      if: steps.upload.outcome == 'failure'
      shell: bash
      run: |
        echo "::notice title=strgate::The SARIF upload was refused, which does not affect the verdict. It needs the permission security-events: write and, in a private repository, code scanning. Set upload-sarif: false to skip it."

    - id: verdict
      name: Fail on new findings
      if: steps.check.outputs.blocked != 'false'
      shell: bash
      run: |
        echo "strgate blocked this change. The job summary lists why."
        exit 1

# strgate for GitLab CI. Copy this file into your repository, include it, and set the variable
# STRGATE_PACKAGE to what pip should install: a git+https:// address, or the path of a wheel.
# Set STRGATE_POLICY to base, and no change can waive its own findings.

.strgate:
  # Every project has this stage, and GitLab starts no pipeline that holds it alone. So these jobs
  # join the pipelines that you have, and never make one by which a failing build could merge.
  stage: .post
  image: python:3.11  # has git and cc
  needs: []
  variables:
    GIT_DEPTH: "0"
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH
  before_script:
    # Without -I, Python would import modules from the repository under review.
    - python3 -I -m pip install --quiet "${STRGATE_PACKAGE:?set it to a git address or a wheel of strgate}"

# Blocks what is new. It takes no cache, since any branch's pipeline could have written that.
strgate:
  extends: .strgate
  script:
    - strgate check --no-cache --policy "${STRGATE_POLICY:-head}"

# GitLab reads no security report from a failed job, so this one succeeds on any finding. Its
# reports are complete, because GitLab shows whatever a report leaves out as fixed.
strgate-report:
  extends: .strgate
  cache:
    key: strgate
    paths: [.strgate-cache]
  script:
    - >-
      strgate check --complete --fail-on never --cache-dir .strgate-cache
      --policy "${STRGATE_POLICY:-head}"
      --report gitlab-codequality:gl-code-quality-report.json
      --report gitlab-sast:gl-sast-report.json
      --report sarif:strgate.sarif
  artifacts:
    paths: [strgate.sarif]
    reports:
      codequality: gl-code-quality-report.json
      sast: gl-sast-report.json
      sarif: strgate.sarif  # remove this line before GitLab 18.11

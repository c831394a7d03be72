# Replace OWNER by the account that hosts Overreach.
overreach:
  image: node:24
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_DEPTH: "0" # so that the base is there
    OVERREACH_CACHE_DIR: .cache/overreach
  cache:
    key: overreach
    paths: [.cache/overreach]
    when: always
  script:
    - overreach() { npx --yes 'git+https://github.com/OWNER/overreach.git#v1' "$@" --catalog pinned; }
    # GitLab compares this report with the target branch's, so it must hold old findings too.
    - overreach lint --format gitlab --output gl-code-quality-report.json --fail-on never
    # A merge request fails only on what it adds.
    - base=${CI_MERGE_REQUEST_DIFF_BASE_SHA:+--base $CI_MERGE_REQUEST_DIFF_BASE_SHA}
    - overreach lint $base --format junit --output overreach.xml || true
    - overreach lint $base
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
      junit: overreach.xml

name: CI
on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: Keep the Action's Node for its tests
        run: echo "NODE_24=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - name: Let the script install the languages that the readers are compared with
        uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Download the pinned operations and built-in roles, which many tests need
        run: npm ci && npm run data
      - run: bash .ci/run

  # The Action as users get it: a bare checkout, and the real download of the pinned catalog.
  action:
    strategy:
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: ./
        with:
          paths: examples/roles/machine-operator.yaml
          review-comments: false
          summary-comment: false

# Comments on pull requests from forks too. This job has a token that may write, so it checks out
# only the base, and Overreach fetches the pull request as data. Add no step that checks out,
# builds or runs the pull request's code.
name: Overreach
on: pull_request_target

permissions:
  contents: read
  pull-requests: write

jobs:
  roles:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/overreach@v1
        with:
          only-new: true

# Replace OWNER by the account that hosts Overreach. In Azure Repos, add this pipeline to the
# branch's build validation policy to have it run on pull requests.
trigger: [main]

pool:
  vmImage: ubuntu-latest

variables:
  OVERREACH_CACHE_DIR: $(Pipeline.Workspace)/overreach-cache

steps:
  - checkout: self
    fetchDepth: 2 # a pull request's merge commit, and the base that is its first parent
  - task: UseNode@1
    inputs:
      version: 24.x
  - task: Cache@2
    inputs:
      key: overreach | "$(Build.BuildId)"
      restoreKeys: overreach
      path: $(OVERREACH_CACHE_DIR)
  - bash: |
      overreach() { npx --yes 'git+https://github.com/OWNER/overreach.git#v1' "$@"; }
      options=(--catalog pinned)
      # A pull request fails only on what it adds.
      if [ "$BUILD_REASON" = PullRequest ]; then options+=(--base HEAD^1); fi
      overreach lint "${options[@]}" --format junit --output "$AGENT_TEMPDIRECTORY/overreach.xml"
      overreach lint "${options[@]}" --format azure-pipelines
    displayName: Lint Azure roles
  - task: PublishTestResults@2
    condition: succeededOrFailed()
    inputs:
      testResultsFiles: $(Agent.TempDirectory)/overreach.xml
      testRunTitle: Overreach

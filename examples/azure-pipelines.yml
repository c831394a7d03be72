pool:
  vmImage: ubuntu-latest

steps:
  - task: UseNode@1
    inputs:
      version: 24.x
  - script: npx --yes azure-rbac-overreach@1 lint --catalog pinned
    displayName: Lint Azure roles

# Fails, once a week, if a wildcard grants more than .overreach.lock records.
# Write that file first, and commit it: overreach lock --catalog latest
name: Wildcard drift

on:
  schedule:
    - cron: '41 6 * * 1'
  workflow_dispatch:

permissions: {}

env:
  # Replace OWNER by the account that hosts Overreach.
  OVERREACH: git+https://github.com/OWNER/overreach.git#v1

jobs:
  # Against the public record of Azure's operations. It needs no Azure login.
  latest:
    if: vars.AZURE_CLIENT_ID == ''
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: npx --yes "$OVERREACH" drift --catalog latest

  # Against your own tenant, if the variables AZURE_CLIENT_ID and AZURE_TENANT_ID are set. The
  # identity needs only Microsoft.Authorization/providerOperations/read. Its job runs nothing else.
  export:
    if: vars.AZURE_CLIENT_ID != ''
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      id-token: write
    steps:
      - uses: azure/login@v2
        with:
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
          allow-no-subscriptions: true
      - run: az provider operation list --output json > operations.json
      - uses: actions/upload-artifact@v4
        with:
          name: operations
          path: operations.json
          retention-days: 7

  tenant:
    needs: export
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v5
        with:
          name: operations
          path: ${{ runner.temp }}
      - run: npx --yes "$OVERREACH" drift --catalog "$RUNNER_TEMP/operations.json"

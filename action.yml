name: Azure RBAC Overreach
description: Lints Azure custom roles and role assignments, and shows who gains what access in a pull request. Needs no Azure login.
branding:
  icon: shield
  color: blue

inputs:
  paths:
    description: Files and folders to check, one a line. By default, the whole repository.
  config:
    description: The config file. By default, .overreach.yml at the root or in .github/.
  preset:
    description: The rule set (recommended, strict or relaxed). Wins over the config's.
  catalog:
    description: The list of Azure's operations (bundled, pinned, latest or a file). By default the config's, or else pinned.
  built-in-roles:
    description: Azure's built-in roles (bundled, pinned, latest or a file). By default the config's, or else as the catalog, or pinned.
  fail-on:
    description: The lightest finding that fails the step (error, warning, notice or never).
    default: error
  fail-diameter:
    description: A wildcard is an error at or below this diameter (1 crosses resource providers, 2 spans one). By default the config's, or else 1.
  only-new:
    description: Fail only on what the change introduces or widens.
    default: "false"
  review-comments:
    description: Comment on the changed lines of a pull request. Needs write access to pull requests.
    default: "true"
  summary-comment:
    description: Keep one summary comment on a pull request. Needs write access to pull requests.
    default: "true"
  sarif-file:
    description: Also write the findings to this file as SARIF, for code scanning.
  github-token:
    description: The token that fetches missing commits and writes the comments.
    default: ${{ github.token }}

outputs:
  errors:
    description: The number of errors.
  warnings:
    description: The number of warnings.
  roles:
    description: The number of role definitions that were checked.
  min-diameter:
    description: The diameter of the widest wildcard that any role grants. Empty if there is none.
  report-file:
    description: The path of the JSON report.

runs:
  using: node24
  main: dist/action.js

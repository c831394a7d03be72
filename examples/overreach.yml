# Save as .overreach.yml at the root of your repository, or in .github/.
version: 1
extends: recommended
exclude: [samples]

forbid:
  - pattern: Microsoft.Authorization/locks/delete
    reason: Locks are lifted only through change control.

allow:
  - pattern: "*/read"
    role: Security Auditor
    reason: Auditors read everything.
    expires: 2027-12-31

overrides:
  - files: roles/production
    extends: strict

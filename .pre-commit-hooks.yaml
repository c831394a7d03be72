- id: overreach
  name: Overreach
  description: Lints Azure custom role definitions for wildcards that reach too far.
  entry: overreach lint
  language: node
  files: (?i)\.(json[c5]?|ya?ml|tf|tofu|tfvars|bicep|bicepparam|sh|bash|zsh|azcli|psm?1|tpl|tmpl|tftpl|j2)$
  # A role can take its patterns from any other file, so the whole repository is checked.
  pass_filenames: false

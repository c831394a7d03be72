- id: overreach
  name: Overreach
  description: Lints Azure custom role definitions for wildcards that reach too far.
  entry: overreach lint
  language: node
  # A role can be in a file of any name, and take its patterns from any other. So each commit
  # checks the whole repository.
  pass_filenames: false

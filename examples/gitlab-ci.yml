overreach:
  image: node:24
  variables:
    OVERREACH_CACHE_DIR: .cache/overreach
  cache:
    key: overreach-catalog
    paths: [.cache/overreach]
  script:
    - npx --yes azure-rbac-overreach@1 lint --catalog pinned

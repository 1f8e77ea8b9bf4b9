# Every check of .ci/run, with test coverage, in a Debian container.
name: full

on:
  push:
    branches: [main]
  pull_request:

permissions: read-all

jobs:
  full:
    runs-on: ubuntu-latest
    container: debian:bookworm
    env:
      LANG: C.UTF-8
    steps:
      - name: Install R and git
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends \
            ca-certificates git r-base-dev r-recommended
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

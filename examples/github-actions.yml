# Copy to .github/workflows/ to fail a pull request that makes a solver worse.
name: solver regressions
on: pull_request
permissions:
  contents: read
jobs:
  compare:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - run: npx zouban compare "$BASE" HEAD --out comparison.json
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: comparison
          path: comparison.json

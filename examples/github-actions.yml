# Copy to .github/workflows/zouban.yml, and set SOLVER. Your package.json must depend on zouban, and you must commit its lockfile.
# A pull request fails if it makes the solver worse. Each push to main adds to a history on the branch zouban-history.
name: zouban
on:
  pull_request:
  push:
    branches: [main]
env:
  SOLVER: ./solver
  WORKLOAD: --suite quick --time-limit 5
jobs:
  compare:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          submodules: recursive
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      # HEAD is the pull request as merged, so its first parent is main as it stands now.
      - name: Compare with main
        run: |
          read -ra workload <<< "$WORKLOAD"
          status=0
          npx --no-install zouban compare HEAD^1 HEAD --solver "$SOLVER" "${workload[@]}" --markdown "$RUNNER_TEMP/summary.md" || status=$?
          if [ -f "$RUNNER_TEMP/summary.md" ]; then cat "$RUNNER_TEMP/summary.md" >> "$GITHUB_STEP_SUMMARY"; fi
          exit "$status"
  history:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: zouban-history
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          submodules: recursive
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - name: Fetch the history
        run: |
          git worktree add --detach "$RUNNER_TEMP/history"
          cd "$RUNNER_TEMP/history"
          if git fetch origin zouban-history; then git checkout --detach FETCH_HEAD; else git switch --orphan zouban-history; fi
      # Runners differ, but each commit takes turns with one reference commit, so they can share a name.
      - name: Measure what it lacks of the last 20 commits
        run: |
          read -ra workload <<< "$WORKLOAD"
          range=HEAD
          if git rev-parse --quiet --verify HEAD~20 > /dev/null; then range=HEAD~20..HEAD; fi
          npx --no-install zouban track --range "$range" --solver "$SOLVER" "${workload[@]}" --machine github \
            --history "$RUNNER_TEMP/history/history.jsonl" --markdown "$RUNNER_TEMP/summary.md"
          cat "$RUNNER_TEMP/summary.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Keep the history
        run: |
          cd "$RUNNER_TEMP/history"
          git add history.jsonl history.html
          git diff --cached --quiet || git -c user.name=github-actions -c user.email=github-actions@users.noreply.github.com commit -m "Track $GITHUB_SHA"
          git push origin HEAD:refs/heads/zouban-history

# github-workflow.yml, split over three jobs. It needs the same variable, command and baseline.
name: PopVerify

on: [push, pull_request]

permissions:
  contents: read

env:
  POPVERIFY_URL: ${{ vars.POPVERIFY_URL }}
  INSTALL: |
    git clone --depth 1 "$POPVERIFY_URL" "$RUNNER_TEMP/popverify"
    make -C "$RUNNER_TEMP/popverify" install PREFIX="$HOME/.local"
    echo "$HOME/.local/bin" >> "$GITHUB_PATH"

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      matrix: { shard: [1, 2, 3] }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: eval "$INSTALL"
      # A shard's own failure is exit code 1. The merge gives the verdict.
      - run: popverify verify --command "python3 my_solver.py" --shard ${{ matrix.shard }}/3 --out shard || test $? -eq 1
      - uses: actions/upload-artifact@v7
        with:
          name: shard-${{ matrix.shard }}
          path: shard/results.json
  merge:
    needs: shard
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: eval "$INSTALL"
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: shards
      - run: popverify merge shards/* --baseline popverify-baseline.json --out popverify-report
      - if: ${{ !cancelled() }}
        run: cat popverify-report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: popverify-report
          path: popverify-report

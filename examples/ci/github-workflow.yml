# Copy to .github/workflows/popverify.yml. Set the repository variable POPVERIFY_URL to a clone of PopVerify,
# put in your solver's command, and commit a baseline made with --save-baseline popverify-baseline.json.
name: PopVerify

on: [push, pull_request]

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - name: Install PopVerify
        run: |
          git clone --depth 1 "${{ vars.POPVERIFY_URL }}" "$RUNNER_TEMP/popverify"
          make -C "$RUNNER_TEMP/popverify" install PREFIX="$HOME/.local"
          echo "$HOME/.local/bin" >> "$GITHUB_PATH"
      - run: popverify verify --command "python3 my_solver.py" --baseline popverify-baseline.json
      - if: ${{ !cancelled() }}
        run: cat popverify-report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: popverify-report
          path: popverify-report

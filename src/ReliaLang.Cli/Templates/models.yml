# Comments on a pull request with what it does to each model, and fails if a file is not formatted,
# a snapshot differs or a requirement is not met. It builds relia from a submodule in tools/relialang.
name: Models
on: pull_request
permissions:
  contents: read
  pull-requests: write
jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # The merge commit, and its base as HEAD^
          submodules: true
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Install relia
        run: |
          dotnet pack tools/relialang/src/ReliaLang.Cli -o "$RUNNER_TEMP/packages"
          dotnet tool install --global ReliaLang.Tool --source "$RUNNER_TEMP/packages"
      - name: Compare
        run: |
          for model in models/*.rel; do
            # Status 1 is a failed requirement, which the comment should show.
            relia diff "$model" --base HEAD^ --format markdown || [ $? = 1 ]
            echo
          done > "$RUNNER_TEMP/diff.md"
          cat "$RUNNER_TEMP/diff.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Comment
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh pr comment ${{ github.event.number }} --body-file "$RUNNER_TEMP/diff.md" --edit-last --create-if-none
      - name: Check
        run: |
          relia fmt --check models
          relia test models

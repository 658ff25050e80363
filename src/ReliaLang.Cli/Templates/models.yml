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
          fetch-depth: 0 # The base, as HEAD^, and the commits that its submodules were at
          submodules: recursive
          lfs: true
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Install relia
        run: |
          dotnet pack tools/relialang/src/ReliaLang.Cli -o "$RUNNER_TEMP/packages"
          dotnet tool install --global ReliaLang.Tool --source "$RUNNER_TEMP/packages"
      - name: Fetch the base's files from Git LFS
        run: git lfs fetch origin "$(git rev-parse HEAD^)" || echo "::warning::The base's LFS files are missing."
      - name: Compare
        run: |
          # A failed requirement or a broken model belongs in the comment. The last step then fails.
          relia diff models --base HEAD^ --format markdown > "$RUNNER_TEMP/diff.md" || [ -s "$RUNNER_TEMP/diff.md" ]
          cat "$RUNNER_TEMP/diff.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Comment
        if: github.event.pull_request.head.repo.full_name == github.repository
        continue-on-error: true # Dependabot's pull requests may not comment
        env:
          GH_TOKEN: ${{ github.token }}
          ISSUES: repos/${{ github.repository }}/issues
          NUMBER: ${{ github.event.number }}
        run: |
          # Other workflows comment as the same user, so this one knows its comment by a mark.
          mark='<!-- relia diff -->'
          body="$RUNNER_TEMP/comment.md"
          echo "$mark" > "$body"
          if [ "$(wc -c < "$RUNNER_TEMP/diff.md")" -le 60000 ]; then
            cat "$RUNNER_TEMP/diff.md" >> "$body"
          else
            head -c 60000 "$RUNNER_TEMP/diff.md" | sed '$d' >> "$body"
            printf '\n**This comment is cut short.** The summary of the job has the rest.\n' >> "$body"
          fi
          own=".[] | select(.user.login == \"github-actions[bot]\" and (.body | startswith(\"$mark\"))) | .id"
          ids=$(gh api "$ISSUES/$NUMBER/comments" --paginate --jq "$own")
          if [ -n "$ids" ]; then
            gh api --silent --method PATCH "$ISSUES/comments/$(echo "$ids" | tail -n 1)" --field "body=@$body"
          else
            gh api --silent --method POST "$ISSUES/$NUMBER/comments" --field "body=@$body"
          fi
      - name: Check
        run: |
          relia fmt --check models
          relia test models

# Moves catalog/pin.json to the newest operations and built-in roles, and opens a pull request.
# Dependencies and the listing are handled only in the job that cannot write.
name: Move the pin

on:
  schedule:
    - cron: "23 5 * * 1"
  workflow_dispatch:

permissions: {}

concurrency:
  group: move-pin

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
    outputs:
      pin: ${{ steps.move.outputs.pin }}
      summary: ${{ steps.move.outputs.summary }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Find the newest listing
        id: newest
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          field() { jq -r ".$1" catalog/pin.json; }
          gh api --method GET "repos/$(field repository)/commits" \
            -f sha="$(field branch)" -f path="$(dirname "$(field path)")" -f per_page=1 \
            --jq '.[0] | "commit=\(.sha)", "date=\(.commit.committer.date[:10])"' >> "$GITHUB_OUTPUT"
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci --ignore-scripts
      - name: Check it, and move the pin
        id: move
        env:
          COMMIT: ${{ steps.newest.outputs.commit }}
          DATE: ${{ steps.newest.outputs.date }}
        run: |
          summary=$(npx tsx scripts/move-pin.ts "$COMMIT" "$DATE")
          echo "$summary"
          if ! git diff --quiet -- catalog/pin.json; then
            echo "pin=$(jq -c '{commit, blob, date, builtInRoles: {blob: .builtInRoles.blob}}' catalog/pin.json)" >> "$GITHUB_OUTPUT"
            echo "summary=$summary" >> "$GITHUB_OUTPUT"
          fi

  propose:
    needs: check
    if: needs.check.outputs.pin != ''
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Open or update the pull request
        env:
          GH_TOKEN: ${{ github.token }}
          PIN: ${{ needs.check.outputs.pin }}
          SUMMARY: ${{ needs.check.outputs.summary }}
        run: |
          jq --argjson pin "$PIN" '. * ($pin | {commit, blob, date, builtInRoles: {blob: .builtInRoles.blob}})' \
            catalog/pin.json > "$RUNNER_TEMP/pin.json"
          mv "$RUNNER_TEMP/pin.json" catalog/pin.json
          title="Move the pin to the listing of $(jq -r .date catalog/pin.json)"
          git config user.name 'github-actions[bot]'
          git config user.email '41898282+github-actions[bot]@users.noreply.github.com'
          git commit -m "$title" -m "$SUMMARY" catalog/pin.json
          gh auth setup-git
          git push --force origin HEAD:refs/heads/move-pin
          open=$(gh pr list --head move-pin --json number,isCrossRepository \
            --jq 'map(select(.isCrossRepository | not))[0].number // empty')
          if [ -n "$open" ]; then
            gh pr edit "$open" --title "$title" --body "$SUMMARY"
          else
            gh pr create --head move-pin --title "$title" --body "$SUMMARY"
          fi

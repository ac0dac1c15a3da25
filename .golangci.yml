version: "2"

run:
  tests: true
  allow-parallel-runners: true

linters:
  default: standard
  # misspell is left off: it corrects Spanish column names into English.
  enable:
    - errorlint
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    revive:
      rules:
        - name: exported

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

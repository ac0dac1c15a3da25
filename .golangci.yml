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
  exclusions:
    rules:
      # These are deprecated for outsiders, who cannot name their arguments' types. Hato itself may call them.
      - linters: [staticcheck]
        text: 'SA1019: .*only Hato itself can call it'

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

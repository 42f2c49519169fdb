version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
    - gocritic
    - intrange
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        definitions-import-no-engine:
          files: ["**/internal/{domain,stream,trie,sampler}/*.go"]
          list-mode: strict
          allow: [$gostd, algco/internal/domain]
    errcheck:
      exclude-functions:
        # Closing something that was only read loses nothing.
        - (io.Closer).Close
        - (io.ReadCloser).Close
        # A bufio.Writer keeps its first failure and returns it from Flush.
        - fmt.Fprint(*bufio.Writer)
        - fmt.Fprintf(*bufio.Writer)
        - fmt.Fprintln(*bufio.Writer)
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
    exhaustive:
      default-signifies-exhaustive: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt

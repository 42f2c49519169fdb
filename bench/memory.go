package main

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// underGNUTime writes a script's peak resident memory to a file. A process that is started from here would count
// this program's memory as its own, which hides the smaller peers'.
const underGNUTime = `env time --quiet --format %M --output peak bash -o pipefail -c `

// peakMegabytes is the resident memory of the largest process of a script, or NaN without GNU time.
func (w *workspace) peakMegabytes(script string) (float64, error) {
	if !w.has(peer{probe: underGNUTime + "true"}) {
		return math.NaN(), nil
	}
	if err := w.execute(underGNUTime+"'"+strings.ReplaceAll(script, "'", `'\''`)+"'", drain{}); err != nil {
		return 0, err
	}
	report, err := os.ReadFile(filepath.Join(w.folder, "peak"))
	if err != nil {
		return 0, err
	}
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(report)), 64)
	return kibibytes * 1024 / 1e6, err
}

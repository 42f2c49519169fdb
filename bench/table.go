package main

import (
	"bufio"
	"fmt"
	"math"
	"strings"
	"time"
)

func writeTable(out *bufio.Writer, s suite, results []result) {
	if len(results) == 0 {
		return
	}
	fmt.Fprintf(out, "### %s\n\n| Work | algco | Memory | Fastest peer | Ratio | Target |\n|---|--:|--:|---|--:|---|\n", s.name)
	logSum, inMean := 0.0, 0
	for _, r := range results {
		peerCell, ratioCell := "", ""
		switch {
		case r.peerName != "":
			peerCell = fmt.Sprintf("%s %s, %.0f MB", r.peerName, seconds(r.peerCost.time), r.peerCost.megabytes)
			ratioCell = fmt.Sprintf("%.2f", r.ratio())
			if r.inMean {
				logSum += math.Log(r.ratio())
				inMean++
			}
		case len(r.peers) > 0:
			peerCell = "none installed: output not compared"
		}
		fmt.Fprintf(out, "| %s | %s | %.0f MB | %s | %s | %s |\n", strings.ReplaceAll(r.name, "|", `\|`),
			seconds(r.cost.time), r.cost.megabytes, peerCell, ratioCell, r.verdicts())
	}
	if inMean > 0 {
		mean, goal := math.Exp(logSum/float64(inMean)), ""
		if s.meanTarget > 0 {
			goal = verdict(mean, s.meanTarget, "×")
		}
		fmt.Fprintf(out, "| Geometric mean of %d queries | | | | %.2f | %s |\n", inMean, mean, goal)
	}
	out.WriteString("\n")
}

func (r result) ratio() float64 { return r.cost.time.Seconds() / r.peerCost.time.Seconds() }

// verdicts lists the targets that could be checked, each as met or missed.
func (r result) verdicts() string {
	var all []string
	check := func(applies bool, measured, limit float64, unit string) {
		if applies && limit > 0 && !math.IsNaN(measured) {
			all = append(all, verdict(measured, limit, unit))
		}
	}
	check(r.peerName != "", r.ratio(), r.target.ratio, "×")
	check(true, r.cost.time.Seconds(), r.target.time.Seconds(), "s")
	check(true, r.cost.megabytes, r.target.megabytes, "MB")
	check(r.peerName != "", r.cost.megabytes/r.peerCost.megabytes, r.target.memoryRatio, "× memory")
	return strings.Join(all, "; ")
}

func verdict(measured, limit float64, unit string) string {
	if measured <= limit {
		return fmt.Sprintf("%g %s met", limit, unit)
	}
	return fmt.Sprintf("%g %s **missed**", limit, unit)
}

func seconds(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3f s", d.Seconds())
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

package main

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"ctlk/ctlk"
	"ctlk/internal/safe"
)

// A sweepTable writes each row as soon as its run ends, so its columns have fixed widths.
type sweepTable struct {
	out   io.Writer
	grid  grid
	specs []string // those that the latest heading names

	widths     []int // negative for a column that is aligned left; nil before the first heading
	unexpected bool
	reasons    []string
}

// longestExact is the most digits of a count that a table or a progress line shows.
const longestExact = 12

// brief rounds a long count, as in 1.23e+15.
func brief(n *big.Int) string {
	if exact := n.String(); len(exact) <= longestExact {
		return exact
	}
	return new(big.Float).SetInt(n).Text('e', 2)
}

func newSweepTable(out io.Writer, g grid) *sweepTable { return &sweepTable{out: out, grid: g} }

func (t *sweepTable) add(point []string, run checkRun, took time.Duration) {
	bits, states := "-", "-"
	var results []*ctlk.Result
	if run.report != nil && run.hasResults() {
		results = run.report.Results()
		if count := run.report.States(); count != nil {
			bits, states = fmt.Sprint(run.structure.Stats().Bits), brief(count)
		}
	}
	t.head(results)
	cells := append(slices.Clone(point), bits, states, fmt.Sprintf("%.2f", took.Seconds()))
	for _, result := range results {
		cells = append(cells, t.verdict(point, result))
	}
	switch {
	case !run.hasResults():
		cells = append(cells, "error")
	case run.report == nil:
		cells = append(cells, string(ctlk.Undecided))
	}
	t.row(cells)
}

// head writes a heading before the first row, and again whenever the specs are others.
func (t *sweepTable) head(results []*ctlk.Result) {
	var specs []string
	for _, result := range results {
		specs = append(specs, result.Name)
	}
	if t.widths != nil && (specs == nil || slices.Equal(specs, t.specs)) {
		return
	}
	t.specs, t.widths = specs, nil
	var titles []string
	for _, a := range t.grid {
		titles = append(titles, a.name)
		t.widths = append(t.widths, -max(longest(a.name), longest(a.values...)))
	}
	t.widths = append(t.widths, len("bits"), longestExact, len("seconds"))
	for _, name := range specs {
		t.widths = append(t.widths, -longest(name, string(ctlk.Undecided)))
	}
	t.row(slices.Concat(titles, []string{"bits", "states", "seconds"}, specs))
}

func longest(texts ...string) (width int) {
	for _, text := range texts {
		width = max(width, utf8.RuneCountInString(safe.Line(text)))
	}
	return width
}

func (t *sweepTable) verdict(point []string, result *ctlk.Result) string {
	switch statusOf(result) {
	case notAsExpected:
		t.unexpected = true
		return string(result.Verdict) + "*"
	case undecided:
		reason := strings.Join(t.grid.defines(point), " ") + ": " + result.Reason
		if len(t.reasons) == 0 || t.reasons[len(t.reasons)-1] != reason {
			t.reasons = append(t.reasons, reason)
		}
	}
	return string(result.Verdict)
}

func (t *sweepTable) row(cells []string) {
	padded := make([]string, len(cells))
	for i, cell := range cells {
		padded[i] = safe.Line(cell)
		if i < len(t.widths) {
			padded[i] = fmt.Sprintf("%*s", t.widths[i], padded[i])
		}
	}
	fmt.Fprintln(t.out, strings.TrimRight(strings.Join(padded, "  "), " "))
}

// finish explains the marks in the table.
func (t *sweepTable) finish() {
	if t.unexpected {
		fmt.Fprintln(t.out, "\n* not as expected; check that combination alone to see why")
	}
	if len(t.reasons) > 0 {
		fmt.Fprintln(t.out, "\nUndecided:")
	}
	for _, reason := range t.reasons {
		fmt.Fprintln(t.out, "  "+safe.Line(reason))
	}
}

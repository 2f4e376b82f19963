package report

import (
	"math/big"

	"ctlk/internal/check"
	"ctlk/internal/lang"
)

// An Outcome is all that checking a model has found so far.
type Outcome struct {
	File     string
	System   *lang.System // nil if a limit stopped the reading of it
	States   *big.Int     // nil if a limit stopped the search for them
	Findings []*Finding
	Warnings []check.Warning
}

// A Finding is a verdict with its evidence.
type Finding struct {
	check.Result
	Trace *check.Trace
}

// Tally counts the specs whose verdict is not the expected one, and those with none.
func (o *Outcome) Tally() (unexpected, undecided int) {
	for _, f := range o.Findings {
		if f.Verdict == check.Undecided {
			undecided++
		} else if !f.AsExpected() {
			unexpected++
		}
	}
	return unexpected, undecided
}

package check

import "ctlk/internal/ir"

// A Verdict is the answer to a spec.
type Verdict uint8

const (
	Undecided Verdict = iota
	Holds
	Fails
)

func (v Verdict) String() string { return [...]string{"undecided", "holds", "fails"}[v] }

// A Result is a verdict with what a reader should know about it.
type Result struct {
	Spec    *ir.Spec
	Verdict Verdict
	Reason  string   // why it is Undecided
	Notes   []string // the spec's own, and what the leading-operator rule did
	// Vacuous lists the premises that are never true where they are evaluated,
	// if the spec holds only because of them.
	Vacuous []*ir.Formula

	// Decisive is the formula, or the piece of it, that evidence should be about.
	Decisive *ir.Formula
}

// AsExpected reports whether the verdict is the one that the spec expects.
func (r Result) AsExpected() bool {
	return r.Verdict != Undecided && (r.Verdict == Fails) == r.Spec.ExpectFails
}

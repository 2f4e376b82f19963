// Package synth finds the implementations of knowledge-based programs.
//
// A System goes in. Out comes a Family: an ordinary System for each way to give the
// tests their truth, so that each is true exactly where the knowledge then holds.
// A System with no tests is a Family of one, so callers treat all models alike.
package synth

import (
	"context"
	"math/big"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/learn"
)

// A Family is the implementations of a model. It belongs to one goroutine at a time.
type Family struct {
	model      *ir.System
	options    check.Options
	members    []*member // those in use: all, or the one chosen
	count      int
	difference string
}

// A member is an implementation, which is built and explored when first needed.
type member struct {
	number   int // from 1; 0 if it is the only one
	build    func() *Implementation
	impl     *Implementation // nil for a model with no tests
	checker  *check.Checker
	solution *solution // of that checker; nil until needed
}

// Open finds the implementations of a model. If chosen is not 0, only the one with that
// number is used. An ir.Diagnostics error means that the model or the number is at fault,
// as when there is no implementation; any other, that a limit was reached.
func Open(ctx context.Context, model *ir.System, options learn.Options, chosen int) (*Family, error) {
	f := &Family{model: model, options: options.Options}
	if model.Program == nil {
		if chosen != 0 && chosen != 1 {
			const message = "there is no implementation %d: the model tests no knowledge, so it is its own only one"
			return nil, ir.Errorf(message, chosen)
		}
		checker, err := learn.Open(ctx, model, options)
		if err != nil {
			return nil, err
		}
		f.members = []*member{{checker: checker}}
		return f, nil
	}
	// A verdict found early would be about one implementation, or about none.
	f.options.Early = nil
	if err := f.find(ctx); err != nil {
		return nil, err
	}
	if chosen < 0 || chosen > f.count {
		return nil, ir.Errorf("there is no implementation %d: the program has %d", chosen, f.count)
	}
	if chosen > 0 {
		f.members = f.members[chosen-1 : chosen]
	}
	if _, err := f.open(ctx, f.members[0]); err != nil {
		return nil, err
	}
	return f, nil
}

// mostKept is how many implementations keep their explored states between calls.
const mostKept = 16

func (f *Family) open(ctx context.Context, m *member) (*check.Checker, error) {
	if m.checker != nil {
		return m.checker, nil
	}
	if m.impl == nil {
		m.impl = m.build()
	}
	checker, err := check.Open(ctx, m.impl.System, f.options)
	if err != nil {
		return nil, err
	}
	if m.number-f.members[0].number < mostKept {
		m.checker = checker
	}
	return checker, nil
}

// Count is the number of implementations, chosen or not. It is 0 if the model tests no knowledge.
func (f *Family) Count() int { return f.count }

// Difference says where two implementations part. It is empty unless several are in use.
func (f *Family) Difference() string {
	if len(f.members) == 1 {
		return ""
	}
	return f.difference
}

// Single reports whether there is one system to speak of: the only or the chosen one, known for all time.
func (f *Family) Single() bool { return len(f.members) == 1 && f.members[0].horizon() == Forever }

func (m *member) horizon() int {
	if m.impl == nil {
		return Forever
	}
	return m.impl.Horizon
}

// States is the number of reachable states, leaving out any clock or memory. It is nil unless f is Single.
func (f *Family) States() *big.Int {
	if !f.Single() {
		return nil
	}
	return f.members[0].checker.States()
}

// Checker returns the checker of the single system, or says why there is none.
func (f *Family) Checker(ctx context.Context) (*check.Checker, error) {
	switch m := f.members[0]; {
	case len(f.members) > 1:
		return nil, ir.Errorf("the program has %d implementations; choose one with --implementation", f.count)
	case m.horizon() != Forever:
		return nil, knownUntil(m.horizon())
	default:
		return f.open(ctx, m)
	}
}

// Adopt turns a spec about the model into one about the system of Checker.
func (f *Family) Adopt(spec *ir.Spec) *ir.Spec { return f.members[0].adopt(spec) }

func (m *member) adopt(spec *ir.Spec) *ir.Spec {
	if m.impl == nil {
		return spec
	}
	return m.impl.copier.Spec(spec)
}

// A Result is the verdict of a spec on all the implementations in use.
type Result struct {
	check.Result
	// Implementation is the number of the one that the spec fails in, if the program has several.
	Implementation int

	member *member
}

// Check decides a spec, which holds if it holds in every implementation. The error is
// an ir.Diagnostics about a fault in the spec or in an implementation.
func (f *Family) Check(ctx context.Context, spec *ir.Spec) (Result, error) {
	var overall Result
	for i, m := range f.members {
		r, err := f.checkIn(ctx, m, spec)
		switch {
		case err != nil:
			return r, err
		case r.Verdict == check.Fails:
			r.Implementation = r.member.number
			return r, nil
		case i == 0 || overall.Verdict == check.Holds && r.Verdict == check.Undecided:
			overall = r
		case len(r.Vacuous) == 0:
			overall.Vacuous = nil
		}
	}
	return overall, nil
}

func (f *Family) checkIn(ctx context.Context, m *member, spec *ir.Spec) (Result, error) {
	checker, err := f.open(ctx, m)
	if err != nil {
		return undecided(m, spec, err)
	}
	if m.horizon() != Forever {
		return f.checkBounded(ctx, m, spec)
	}
	result, err := checker.Check(ctx, m.adopt(spec))
	return Result{Result: result, member: m}, err
}

// CheckerOf returns the checker in which to seek the evidence for a result.
func (f *Family) CheckerOf(ctx context.Context, r Result) (*check.Checker, error) {
	return f.open(ctx, r.member)
}

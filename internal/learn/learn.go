// Package learn opens a model whether or not its variables are known.
//
// A System goes in, and a Checker comes out. Where the System is still to be learnt, a
// short search comes first. If that does not find all states, it races on against an
// encoding that is widened until no step leaves it. The Checker then has the winner's
// System, whose specs are in the same order.
package learn

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"
	"time"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/race"
)

// Options say how to open a model.
type Options struct {
	check.Options
	// SpecsOnly promises that nothing will be asked but the verdicts of the System's specs and their evidence.
	SpecsOnly bool
	Method    Method
}

// A Method is a way to learn a model. Tests choose one, to compare it with the other.
type Method uint8

// The methods.
const (
	Either Method = iota
	Listing
	Encoding
)

// Budgets are in the units of ir.Meter.
const (
	// headStart is the work within which listing is quicker than any encoding could be.
	headStart = 150_000
	// afterFailure is what the encoding may still spend once it has refuted a spec.
	afterFailure = 100_000_000
	// afterListing is what it may still spend once the listing has refuted a spec and run past its budget.
	afterListing = 20_000_000
)

// Open is check.Open for any System. From then on, use the Checker's own System and its specs.
//
// For a System that is to be learnt, Options.Early is told of the System's own specs. After such a
// failure, Open may give up on the other states, and a fault in the model is no longer a Diagnostics.
func Open(ctx context.Context, system *ir.System, options Options) (*check.Checker, error) {
	if system.Learner == nil {
		return check.Open(ctx, system, options.Options)
	}
	s := &session{Options: options, specs: system.Specs, refuted: map[int]bool{}}
	start := time.Now()
	checker, err := s.learn(ctx, system.Learner)
	if faults, isFault := errors.AsType[ir.Diagnostics](err); isFault && len(s.refuted) > 0 {
		return nil, fmt.Errorf("the search ended at an error: %s", faults[0].Headline())
	}
	if err != nil {
		return nil, err
	}
	checker.Precede(searchPhase, start)
	if err := checker.ApplyFairness(ctx); err != nil {
		return nil, err
	}
	warnIfEmpty(checker)
	return checker, nil
}

// A session is the learning of one model.
type session struct {
	Options
	specs []*ir.Spec
	// refuted is the specs that Early has been told of. Only the entrant in the lead uses it.
	refuted map[int]bool
	// calls keeps the entrants from calling the functions in Options at once.
	calls sync.Mutex
}

// A lane is what an entrant needs of its race.
type lane interface {
	Spend(work int64) error
	Lead() error
}

// A solo is the lane of work that has no rival.
type solo struct{ spent int64 }

func (s *solo) Spend(work int64) error {
	s.spent += work
	return nil
}

func (*solo) Lead() error { return nil }

func (s *session) learn(ctx context.Context, learner ir.Learner) (*check.Checker, error) {
	s.progress(check.Progress{Phase: searchPhase, Method: listingMethod, States: new(big.Int)})
	search, err := learner.Search(ctx, ir.Goal{Specs: s.specs, SpecsOnly: s.SpecsOnly && s.Early != nil})
	if err != nil {
		return nil, err
	}
	alone := &solo{}
	if s.Method == Encoding {
		return s.encode(ctx, search.Encoder(), alone)
	}
	l := &lister{session: s, search: search}
	for alone.spent < headStart || s.Method == Listing {
		checker, err := l.advance(ctx, alone)
		if errors.Is(err, errFull) && s.Method == Either {
			break
		}
		if checker != nil || err != nil {
			return checker, err
		}
	}
	encoder := search.Encoder()
	return race.Run(
		race.Entrant[*check.Checker]{Run: func(own *race.Lane) (*check.Checker, error) { return l.race(ctx, own) }},
		race.Entrant[*check.Checker]{Run: func(own *race.Lane) (*check.Checker, error) {
			checker, err := s.encode(ctx, encoder, own)
			if errors.Is(err, ir.ErrBudget) {
				// This entrant has the lead, so the other sees this at the same point on every run.
				l.rationed.Store(true)
			}
			if errors.Is(err, ir.ErrBudget) || cannotEncode(err) {
				l.unrivalled.Store(true)
				return nil, race.Withdraw(err)
			}
			return checker, err
		}},
	)
}

func (s *session) progress(p check.Progress) {
	if s.Progress != nil {
		s.calls.Lock()
		defer s.calls.Unlock()
		s.Progress(p)
	}
}

// report tells Early of failures, once no other entrant can have found them with less work.
func (s *session) report(ctx context.Context, own lane, failures []ir.Failure) error {
	if len(failures) == 0 || s.Early == nil {
		return nil
	}
	if err := own.Lead(); err != nil {
		return err
	}
	for _, failure := range failures {
		if err := s.reportOne(ctx, failure); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) reportOne(ctx context.Context, failure ir.Failure) error {
	if s.refuted[failure.Spec] {
		return nil
	}
	partial, err := check.Open(ctx, failure.Run, check.Options{})
	if err != nil {
		return err
	}
	result, err := partial.Check(ctx, failure.Run.Specs[0])
	if err != nil || result.Verdict != check.Fails {
		return errors.Join(err, context.Cause(ctx))
	}
	s.refuted[failure.Spec], result.Spec = true, s.specs[failure.Spec]
	s.calls.Lock()
	defer s.calls.Unlock()
	if s.Early(partial, result) {
		return check.ErrStopped
	}
	return nil
}

// warnIfEmpty says so if specs hold for want of a run.
func warnIfEmpty(c *check.Checker) {
	var warning ir.Diagnostic
	switch {
	case c.Structure.Init.IsFalse() && len(c.System.Specs) > 0:
		warning.Message = "there is no initial state, so every spec holds"
	case c.Base.Graph.Init.IsFalse() && len(c.System.Fairness) > 0:
		warning.Pos = c.System.Fairness[0].Pos
		warning.Message = "no run meets all the fairness conditions, so every spec about liveness or knowledge holds"
	default:
		return
	}
	c.System.Warnings = append(c.System.Warnings, warning)
}

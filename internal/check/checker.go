// Package check decides formulas on a System.
//
// A System goes in; verdicts come out. Every method that
// takes a context stops soon after it is done, and leaves the Checker usable.
package check

import (
	"context"
	"errors"
	"math/big"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Checker holds one model's reachable states. It belongs to one goroutine at a time.
type Checker struct {
	System    *ir.System
	Manager   *bdd.Manager
	Structure *symbolic.Structure
	Base      *Evaluator // on the fair states, under the observational view
	states    *big.Int
	views     map[string]*Evaluator
	*catalogue
	*meter
	favourite Favourite
	options   Options
	spareWork int64 // spent on what no verdict needs
	lintWork  int64 // the part of that spent on warnings
}

func newChecker(system *ir.System, options Options) *Checker {
	c := &Checker{System: system, views: map[string]*Evaluator{}, catalogue: newCatalogue(), options: options}
	c.meter = &meter{}
	c.Manager = bdd.New(bdd.Options{MaxBytes: options.MaxBytes, Stress: options.Stress, Poll: c.poll})
	return c
}

// Open finds the reachable and the fair states. An ir.Diagnostics error means
// that the model is at fault; any other, that a limit was reached.
func Open(ctx context.Context, system *ir.System, options Options) (*Checker, error) {
	c, err := Reach(ctx, system, options)
	if err == nil {
		err = c.ApplyFairness(ctx)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// ApplyFairness finishes what Reach began. Until then only the unfair evaluator works.
func (c *Checker) ApplyFairness(ctx context.Context) error {
	return c.Run(ctx, "fairness", func() {
		c.keepFairStates()
		if c.Base.Graph.Init.IsFalse() && !c.System.MayBeEmpty {
			bdd.Stop(ir.Diagnostics{{
				Pos:     c.System.Fairness[0].Pos,
				Message: "the model has no fair run: no run from an initial state meets all the fairness conditions",
			}})
		}
	})
}

func (c *Checker) keepFairStates() {
	c.Base = c.NewEvaluator(c.Structure.Fair(c.Unfair().relaxed), nil)
}

// States is the exact number of reachable states, before fairness, and without any added variables.
func (c *Checker) States() *big.Int { return c.states }

// Uniform reports whether agents must act alike in states that they cannot tell apart.
func (c *Checker) Uniform() bool { return c.options.Uniform }

// Stats returns the current figures.
func (c *Checker) Stats() Stats {
	return Stats{c.Manager.Stats(), c.variables(), c.Structure.StateBits(), c.phases}
}

// Check decides a spec. A limit, or a formula outside what can be decided, gives
// an Undecided result. The error is an ir.Diagnostics about a fault in the spec.
func (c *Checker) Check(ctx context.Context, spec *ir.Spec) (Result, error) {
	result := Result{Spec: spec, Notes: append([]string(nil), spec.Notes...)}
	phase := "spec " + spec.Name
	err := c.Run(ctx, phase, func() {
		c.RejectFatal(spec.Hazards)
		result.Verdict, result.Decisive = c.decideSpec(spec)
	})
	if _, faulty := errors.AsType[ir.Diagnostics](err); faulty {
		return result, err
	} else if err != nil {
		result.Reason = err.Error()
	}
	// The verdict stands even if a limit cuts these additions short.
	if spec.Tight != nil {
		tight := Undecided
		_ = c.Run(ctx, phase, func() { tight, _ = c.decide(spec.Tight, spec.View) })
		result.Notes = append(result.Notes, readingNote(spec, result.Verdict, tight))
	}
	if result.Verdict == Holds {
		_ = c.Run(ctx, phase, func() {
			if !c.Lint(func() { result.Vacuous = c.VacuousPremises(spec) }) {
				const note = "not tested for vacuity, which would have taken longer than the check"
				result.Notes = append(result.Notes, note)
			}
		})
	}
	return result, nil
}

// decide also returns the formula, or the piece of it, that evidence should be about.
func (c *Checker) decide(f *ir.Formula, view ir.View) (Verdict, *ir.Formula) {
	for _, piece := range c.pieces(f, view) {
		if e := c.EvaluatorFor(piece, view); e.somewhere(piece, false, e.Graph.Init) {
			return Fails, piece
		}
	}
	return Holds, f
}

func readingNote(spec *ir.Spec, verdict, tight Verdict) string {
	note := "the leading operator covers the whole formula, which is read as " + spec.Reading
	if tight != Undecided && tight != verdict {
		outcome := map[Verdict]string{Holds: "hold", Fails: "fail"}[tight]
		note += "; the tight reading, in which it covers only its first operand, would " + outcome
	}
	return note
}

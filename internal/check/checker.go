// Package check decides formulas on a System and explains the answers.
//
// A System goes in; verdicts, warnings and evidence come out. Every method that
// takes a context stops soon after it is done, and leaves the Checker usable.
package check

import (
	"context"
	"errors"
	"math/big"
	"time"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Checker holds one model's reachable states. It belongs to one goroutine at a time.
type Checker struct {
	System    *ir.System
	Manager   *bdd.Manager
	Structure *symbolic.Structure
	states    *big.Int
	Base      *Evaluator // on the fair states, under the observational view
	views     map[string]*Evaluator
	*catalogue

	ctx      context.Context // of the call in progress
	phase    string
	phases   []Phase
	lintWork int64 // spent on warnings rather than verdicts
}

// Open finds the reachable and the fair states. An ir.Diagnostics error means
// that the model is at fault; any other, that a limit was reached.
func Open(ctx context.Context, system *ir.System, options Options) (*Checker, error) {
	c := &Checker{System: system, views: map[string]*Evaluator{}, catalogue: newCatalogue(), ctx: ctx}
	c.Manager = bdd.New(bdd.Options{MaxBytes: options.MaxBytes, Stress: options.Stress, Poll: func() error {
		if options.Progress != nil {
			options.Progress(Progress{Phase: c.phase, Nodes: c.Manager.Stats().Nodes})
		}
		return context.Cause(c.ctx)
	}})
	for _, step := range []struct {
		name string
		run  func()
	}{
		{"encode", func() { c.Structure = symbolic.Encode(system, c.Manager) }},
		{"reach", c.explore},
		{"fairness", c.keepFairStates},
	} {
		if err := c.Run(ctx, step.name, step.run); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Run does a phase of work, and returns what stopped it early, if anything did.
func (c *Checker) Run(ctx context.Context, phase string, work func()) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	c.ctx, c.phase = ctx, phase
	start := time.Now()
	err := bdd.Try(work)
	if last := len(c.phases) - 1; last >= 0 && c.phases[last].Name == phase {
		c.phases[last].Time += time.Since(start)
	} else {
		c.phases = append(c.phases, Phase{phase, time.Since(start)})
	}
	return err
}

func (c *Checker) refuse(message string) {
	bdd.Stop(ir.Diagnostics{{Pos: c.System.InitPos, Message: message}})
}

func (c *Checker) explore() {
	if c.Structure.Init.IsFalse() {
		c.refuse("the model has no initial state: its initial conditions cannot all be true")
	}
	c.Structure.Explore()
	c.states = c.Structure.Count(c.Structure.Points)
	c.RejectFatal(c.System.Hazards)
}

func (c *Checker) keepFairStates() {
	unfair := c.NewEvaluator(c.Structure.Graph, nil)
	fair := c.Structure.Fair(func(f *ir.Formula) bdd.Func { return unfair.relaxed(f) })
	if fair.Init.IsFalse() {
		bdd.Stop(ir.Diagnostics{{
			Pos:     c.System.Fairness[0].Pos,
			Message: "the model has no fair run: no run from an initial state meets all the fairness conditions",
		}})
	}
	c.Base = c.NewEvaluator(fair, nil)
}

// States is the exact number of reachable states, before fairness.
func (c *Checker) States() *big.Int { return c.states }

// Stats returns the current figures.
func (c *Checker) Stats() Stats {
	return Stats{c.Manager.Stats(), len(c.System.Vars), c.Structure.StateBits(), c.phases}
}

// Check decides a spec. A limit, or a formula outside what can be decided, gives
// an Undecided result. The error is an ir.Diagnostics about a fault in the spec.
func (c *Checker) Check(ctx context.Context, spec *ir.Spec) (Result, error) {
	result := Result{Spec: spec, Notes: append([]string(nil), spec.Notes...)}
	phase := "spec " + spec.Name
	err := c.Run(ctx, phase, func() {
		c.RejectFatal(spec.Hazards)
		result.Verdict, result.Decisive = c.decide(spec.Formula, spec.View)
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
				result.Notes = append(result.Notes, "not tested for vacuity, which would have taken longer than the check")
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

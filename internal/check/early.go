package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A watch follows an entrant's search. In a search by layers it checks the invariants.
type watch struct {
	*entrant
	open            []*ir.Spec
	depth, nextLook int
}

// invariants returns the specs that a part of the states can refute.
func invariants(c *Checker, options Options) []*ir.Spec {
	if options.Early == nil {
		return nil
	}
	hasModalFairness := slices.ContainsFunc(c.System.Fairness, func(f ir.Fairness) bool {
		return f.Formula != nil && c.Of(f.Formula).Modal
	})
	var found []*ir.Spec
	for _, spec := range c.System.Specs {
		fairnessIsLocal := spec.Formula.Unfair || !hasModalFairness
		if fairnessIsLocal && c.isInvariant(spec.Formula, map[*Entry]bool{}) {
			found = append(found, spec)
		}
	}
	return found
}

// isInvariant reports whether f is made of conjunction, "always" and "next", on all runs, over
// plain conditions. It can then only become false as more states are found.
func (c *Checker) isInvariant(f *ir.Formula, seen map[*Entry]bool) bool {
	if seen[c.Of(f)] || !c.Of(f).Modal {
		return true
	}
	seen[c.Of(f)] = true
	switch f.Op {
	case ir.Implies:
		return !c.Of(f.Args[0]).Modal && c.isInvariant(f.Args[1], seen)
	case ir.AllPaths:
		path := f.Args[0]
		return path.Op == ir.Globally && !c.Of(path.Args[0]).Modal
	case ir.And, ir.Or, ir.AG, ir.AX:
		return !slices.ContainsFunc(f.Args, func(arg *ir.Formula) bool { return !c.isInvariant(arg, seen) })
	}
	return false
}

// visit looks at the first layers one by one, and then each time that the depth has grown by a quarter.
func (w *watch) visit(seen bdd.Func) {
	c := w.checker
	w.watching = w.watching && len(w.open) > 0
	if w.isDue() {
		w.counted, c.found = c.Manager.Effort(), c.Structure.Count(seen)
		states, _ := c.found.Float64()
		stopOn(w.rank(record{c.Manager.Effort(), states}))
	}
	w.depth++
	if w.depth < w.nextLook || len(w.open) == 0 {
		return
	}
	w.nextLook = w.depth + w.depth/4
	part := c.part(seen)
	w.open = slices.DeleteFunc(w.open, func(spec *ir.Spec) bool { return w.refutes(part, spec) })
}

// part returns a Checker for some of the states, which is yet to apply fairness.
func (c *Checker) part(states bdd.Func) *Checker {
	part := *c
	part.Structure, part.views = c.Structure.Part(states), map[string]*Evaluator{}
	return &part
}

// refutes reports whether a spec needs no more watching, and tells Options.Early if it fails.
func (w *watch) refutes(part *Checker, spec *ir.Spec) bool {
	unfair := part.Unfair()
	if !unfair.somewhere(spec.Formula, false, unfair.Graph.Init) {
		return false
	}
	part.RejectFatal(part.System.Hazards)
	if part.fatal(spec.Hazards) != nil {
		return true
	}
	if part.Base == nil {
		part.keepFairStates()
	}
	result := Result{Spec: spec, Notes: slices.Clone(spec.Notes)}
	result.Verdict, result.Decisive = part.decide(spec.Formula, spec.View)
	if result.Verdict == Fails {
		w.announce(part, result)
	}
	return result.Verdict == Fails
}

// announce waits its turn in the race, so that the same failures are early on every run.
func (w *watch) announce(part *Checker, result Result) {
	pay := part.pay
	stopOn(w.lead())
	if w.reported[result.Spec] {
		return
	}
	w.reported[result.Spec], part.pay = true, nil
	stop := w.options.Early(part, result)
	part.pay = pay
	if stop {
		bdd.Stop(ErrStopped)
	}
}

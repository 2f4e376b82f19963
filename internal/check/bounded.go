package check

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// Perfect recall can always be tracked up to a horizon. After it, agents know no less than they
// do from one observation, and no more than is true. That gives each formula a weaker form that
// can be decided, and where that form fails, so does the formula.

// decideSpec is like decide, but where perfect recall puts a spec out of reach it still looks for a failure.
func (c *Checker) decideSpec(spec *ir.Spec) (verdict Verdict, decisive *ir.Formula) {
	if spec.View != ir.PerfectRecall || !c.Of(spec.Formula).Epistemic {
		return c.decide(spec.Formula, spec.View)
	}
	err := bdd.Try(func() { verdict, decisive = c.decideRecall(spec.Formula) })
	if err == nil {
		return verdict, decisive
	}
	if !errors.Is(err, errNested) && !errors.Is(err, symbolic.ErrBeliefs) {
		bdd.Stop(err)
	}
	const farEnough = 32
	decisive, searched := c.Refute(spec.Formula, spec.Bound, farEnough)
	if decisive == nil {
		bdd.Stop(fmt.Errorf("%w (no failure was found up to time %d)", err, searched))
	}
	return Fails, decisive
}

// decideRecall turns to an estimate if perfect recall is costly to track. The exact method
// has the first try, since its counterexamples are the shortest.
func (c *Checker) decideRecall(f *ir.Formula) (verdict Verdict, decisive *ir.Formula) {
	allowance := int64(1_000_000)
	if c.options.Stress%2 == 1 {
		allowance = 0
	}
	exactly := func() { verdict, decisive = c.decide(f, ir.PerfectRecall) }
	if c.Manager.Within(allowance, exactly) {
		return verdict, decisive
	}
	verdict, decisive = c.estimate(f)
	if verdict == Undecided {
		exactly()
	}
	return verdict, decisive
}

// estimate decides f under perfect recall if that needs little memory. It may be enough that
// agents know no less than under a weaker view, and no more than is true.
func (c *Checker) estimate(f *ir.Formula) (Verdict, *ir.Formula) {
	d := c.demandsOf(f)
	graph := c.Base.Graph
	if d.unbounded == nil {
		graph = c.clocked(d).Graph
	}
	e := c.weakened(graph, c.Manager.Const(true), leadingSteps(f)-1)
	if weaker := e.refutation(f); weaker != nil {
		return Fails, weaker
	}
	if !e.somewhere(e.weakening.form(Claim{f, true}), false, graph.Init) {
		return Holds, f
	}
	if d.nested == nil {
		if weaker := c.refuteNarrowly(f); weaker != nil {
			return Fails, weaker
		}
	}
	return Undecided, nil
}

// refuteNarrowly looks for a failure along the few histories that lead to the smallest and the largest beliefs.
func (c *Checker) refuteNarrowly(f *ir.Formula) (weaker *ir.Formula) {
	const allowance, width = 10_000_000, 1
	tooManyBeliefs(func() {
		c.Manager.Within(allowance, func() {
			graph, late := c.listBeliefs(f, width)
			weaker = c.weakened(graph, late, leadingSteps(f)-1).refutation(f)
		})
	})
	return weaker
}

// leadingSteps is the number of steps that every counterexample to f begins with.
func leadingSteps(f *ir.Formula) int {
	switch f.Op {
	case ir.AllPaths:
		return leadingSteps(f.Args[0])
	case ir.AX, ir.Next:
		return 1 + leadingSteps(f.Args[0])
	}
	return 0
}

// Refute looks for a failure under perfect recall up to a bound, and on to a further time while that is cheap.
// It returns the weaker formula that fails, or else nil and the time that it reached.
func (c *Checker) Refute(f *ir.Formula, bound, further int) (failing *ir.Formula, searched int) {
	const allowance = 1_000_000
	d := c.demandsOf(f)
	try := func(time int) {
		failing = c.refuteBy(f, d, time+d.horizon)
		searched = time
	}
	try(0)
	for failing == nil && searched < bound {
		try(min(2*searched+1, bound))
	}
	c.Spare(allowance+c.NeededWork()/2, func() {
		for failing == nil && searched < further {
			try(min(2*searched+1, further))
		}
	})
	return failing, searched
}

// refuteBy returns the weaker form of f for a horizon if that fails, and else nil.
func (c *Checker) refuteBy(f *ir.Formula, d demands, horizon int) *ir.Formula {
	observed, _ := c.observed(d)
	graph, late := observed.Recorded(horizon, slices.Concat(d.observers...))
	return c.weakened(graph, late, horizon).refutation(f)
}

// weakened returns an evaluator for a graph in which agents may know too little at the late points.
func (c *Checker) weakened(graph *symbolic.Graph, late bdd.Func, horizon int) *Evaluator {
	e := c.NewEvaluator(graph, c.Base)
	e.weakening = &weakening{
		catalogue: c.catalogue,
		horizon:   horizon,
		late:      &ir.Formula{Op: ir.Atom, Atom: &ir.Expr{}},
		forms:     map[Claim]*ir.Formula{},
		certain:   map[entryClaim]bool{},
		ignorance: map[*ir.Formula]bool{},
	}
	e.holdings[c.Of(e.weakening.late)] = late
	return e
}

// refutation returns the weaker form of f if that fails, and else nil.
func (e *Evaluator) refutation(f *ir.Formula) *ir.Formula {
	weaker := e.weakening.form(Claim{f, false})
	if !e.somewhere(weaker, false, e.Graph.Init) {
		return nil
	}
	e.refuted[weaker] = e
	return weaker
}

// A weakening rewrites formulas for a graph that tracks perfect recall up to a horizon.
type weakening struct {
	*catalogue
	horizon   int         // no failure is missed up to this time
	late      *ir.Formula // true after the horizon
	forms     map[Claim]*ir.Formula
	certain   map[entryClaim]bool
	ignorance map[*ir.Formula]bool // the forms of claims that something is not known
}

type entryClaim struct {
	entry *Entry
	value bool
}

// form returns a formula that has the claim's value only where the claim is true.
func (w *weakening) form(c Claim) *ir.Formula {
	if !w.Of(c.Formula).Epistemic {
		return c.Formula
	}
	if w.forms[c] == nil {
		w.forms[c] = w.rewrite(c)
		w.certain[entryClaim{w.Of(w.forms[c]), c.Value}] = true
	}
	return w.forms[c]
}

func (w *weakening) rewrite(c Claim) *ir.Formula {
	f := c.Formula
	if f.Op == ir.Iff {
		both := Derive(ir.And, Derive(ir.Implies, f.Args...), Derive(ir.Implies, f.Args[1], f.Args[0]))
		both.Text = f.Text
		return w.form(Claim{both, c.Value})
	}
	changed := *f
	changed.Args = nil
	operands, _ := Operands(f, c.Value)
	for _, operand := range operands {
		changed.Args = append(changed.Args, w.form(operand))
	}
	if !f.Op.IsEpistemic() || c.Value {
		return &changed
	}
	weaker := Derive(ir.Or, w.late, &changed)
	// The members of a changing group may believe what is false.
	if f.Members == nil {
		weaker = Derive(ir.And, weaker, changed.Args[0])
	}
	weaker.Text = f.Text
	w.ignorance[weaker] = true
	return weaker
}

// Certain reports whether a claim that the evaluator finds true is so, and not just true of an approximation.
func (e *Evaluator) Certain(c Claim) bool {
	info := e.Of(c.Formula)
	return !info.Open() && (e.weakening == nil || !info.Epistemic || e.weakening.certain[entryClaim{info, c.Value}])
}

// StandsForKnowledge reports whether a Boolean formula is the weaker form of a knowledge operator.
func (e *Evaluator) StandsForKnowledge(f *ir.Formula) bool {
	return e.weakening != nil && e.weakening.ignorance[f]
}

// Sees reports whether the evaluator would find any failure that there is at a time.
func (e *Evaluator) Sees(time int) bool { return e.weakening == nil || time <= e.weakening.horizon }

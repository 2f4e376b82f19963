package check

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// demands is what the knowledge operators of a formula need from a view.
type demands struct {
	horizon   int            // the latest fixed time at which one is evaluated
	unbounded *ir.Formula    // an operator that evaluates one at no fixed time
	nested    [2]*ir.Formula // one observer's operator, and another's inside it
	observers [][]*ir.Agent  // the agents or pooling groups that they speak of
	strategic bool
}

// gather walks f, which is evaluated at a time unless it is below the operator anyTime.
func (d *demands) gather(c *catalogue, f *ir.Formula, time int, anyTime, inside *ir.Formula) {
	if !c.Of(f).Modal {
		return
	}
	d.strategic = d.strategic || f.Op.IsStrategic()
	switch op := f.Op; {
	case op == ir.EX || op == ir.AX || op == ir.Next || op == ir.CanX:
		time++
	case op.IsEpistemic():
		d.note(f, time, anyTime, inside)
		inside = f
	case anyTime == nil && !op.IsBoolean() && op != ir.SomePath && op != ir.AllPaths:
		anyTime = f
	}
	for _, arg := range f.Args {
		d.gather(c, arg, time, anyTime, inside)
	}
}

func (d *demands) note(f *ir.Formula, time int, anyTime, inside *ir.Formula) {
	if d.horizon = max(d.horizon, time); d.unbounded == nil {
		d.unbounded = anyTime
	}
	own := Observers(f)
	for _, observer := range own {
		if !slices.ContainsFunc(d.observers, func(known []*ir.Agent) bool { return slices.Equal(known, observer) }) {
			d.observers = append(d.observers, observer)
		}
	}
	switch {
	case f.Op == ir.CommonKnowledge && len(own) > 1:
		d.nested = [2]*ir.Formula{f, nil}
	case inside != nil && (len(own) > 1 || !slices.EqualFunc(own, Observers(inside), slices.Equal)):
		d.nested = [2]*ir.Formula{inside, f}
	}
}

// Observers returns the agents of a knowledge operator: together if they pool
// what they see, else one by one.
func Observers(f *ir.Formula) [][]*ir.Agent {
	if f.Op == ir.DistributedKnowledge {
		return [][]*ir.Agent{f.Agents}
	}
	return slices.Collect(slices.Chunk(f.Agents, 1))
}

// EvaluatorFor returns an evaluator in which f has its meaning under the view,
// at the initial points. It stops with the reason if there is none.
func (c *Checker) EvaluatorFor(f *ir.Formula, view ir.View) *Evaluator {
	var d demands
	d.gather(c.catalogue, f, 0, nil, nil)
	g := c.Base.Graph
	switch {
	case d.strategic && len(c.System.Fairness) > 0:
		bdd.Stop(errors.New("strategies (ATL) are not decided together with fairness; remove the fairness conditions, or use CTL"))
	case view == ir.Observational || len(d.observers) == 0:
		return c.Base
	case view == ir.Clock && d.unbounded != nil:
		return c.view("clock", g.Clocked)
	case view == ir.Clock:
		return c.view(fmt.Sprint("clock to ", d.horizon), func() *symbolic.Graph { return g.Recorded(d.horizon, nil) })
	case d.unbounded == nil && d.nested[0] == nil:
		return c.cheaperRecall(d)
	case d.unbounded == nil:
		return c.recording(d)
	case d.nested[0] != nil:
		bdd.Stop(d.obstacle())
	}
	return c.believing(d)
}

func (c *Checker) recording(d demands) *Evaluator {
	key := fmt.Sprint("records to ", d.horizon, d.observers)
	return c.view(key, func() *symbolic.Graph { return c.Base.Graph.Recorded(d.horizon, slices.Concat(d.observers...)) })
}

func (c *Checker) believing(d demands) *Evaluator {
	return c.view(fmt.Sprint("beliefs ", d.observers), func() *symbolic.Graph { return c.Base.Graph.Believing(d.observers) })
}

// cheaperRecall tries both methods in turn with a growing budget. Records suit
// wide observations over a few steps, and beliefs narrow ones over many.
func (c *Checker) cheaperRecall(d demands) *Evaluator {
	key := fmt.Sprint("recall to ", d.horizon, d.observers)
	methods := []func(demands) *Evaluator{c.recording, c.believing}
	if c.Manager.Stressed() {
		slices.Reverse(methods)
	}
	for turn, budget := 0, int64(8_000_000); c.views[key] == nil; turn++ {
		method := methods[turn%len(methods)]
		switch err := bdd.Try(func() { c.Manager.Within(budget, func() { c.views[key] = method(d) }) }); {
		case errors.Is(err, symbolic.ErrBeliefs):
			c.views[key] = c.recording(d)
		case err != nil:
			bdd.Stop(err)
		case turn%len(methods) == len(methods)-1:
			budget *= 4
		}
	}
	return c.views[key]
}

// pieces splits a conjunction, also below AG, if it needs the beliefs of several
// observers. Tracking those one at a time is exponentially cheaper than all at once.
func (c *Checker) pieces(f *ir.Formula, view ir.View) (pieces []*ir.Formula) {
	var d demands
	if view == ir.PerfectRecall {
		d.gather(c.catalogue, f, 0, nil, nil)
	}
	switch {
	case d.unbounded == nil || len(d.observers) < 2:
	case f.Op == ir.And:
		for _, conjunct := range f.Args {
			pieces = append(pieces, c.pieces(conjunct, view)...)
		}
		return pieces
	case f.Op == ir.AG && f.Args[0].Op == ir.And:
		for _, conjunct := range f.Args[0].Args {
			always := Derive(ir.AG, conjunct)
			always.Text = ir.Words("AG (" + conjunct.String() + ")")
			pieces = append(pieces, c.pieces(always, view)...)
		}
		return pieces
	}
	return []*ir.Formula{f}
}

func (c *Checker) view(key string, build func() *symbolic.Graph) *Evaluator {
	if c.views[key] == nil {
		c.views[key] = c.NewEvaluator(build(), c.Base)
	}
	return c.views[key]
}

func (d *demands) obstacle() error {
	what := fmt.Sprintf("`%s` is common knowledge", brief(d.nested[0]))
	if d.nested[1] != nil {
		what = fmt.Sprintf("`%s` has `%s` inside it", brief(d.nested[0]), brief(d.nested[1]))
	}
	return fmt.Errorf("under perfect recall, nested and common knowledge are decided only at fixed times, "+
		"but %s and `%s` ranges over all times; use next-time operators alone (X, AX, EX), or the clock view",
		what, brief(d.unbounded))
}

func brief(f *ir.Formula) string {
	const longest = 60
	if text := []rune(f.String()); len(text) > longest {
		return string(text[:longest-3]) + "..."
	}
	return f.String()
}

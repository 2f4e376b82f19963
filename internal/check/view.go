package check

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/kripke"
	"ctlk/internal/lang"
)

// demands is what the knowledge operators of a formula need from a view.
type demands struct {
	horizon   int              // the latest fixed time at which one is evaluated
	unbounded *lang.Formula    // an operator that evaluates one at no fixed time
	nested    [2]*lang.Formula // one observer's operator, and another's inside it
	observers [][]*lang.Agent  // the agents or pooling groups that they speak of
	strategic bool
}

// gather walks f, which is evaluated at a time unless it is below the operator anyTime.
func (d *demands) gather(c *catalogue, f *lang.Formula, time int, anyTime, inside *lang.Formula) {
	if !c.of(f).modal {
		return
	}
	d.strategic = d.strategic || f.Op.IsStrategic()
	switch op := f.Op; {
	case op == lang.EX || op == lang.AX || op == lang.Next || op == lang.CanX:
		time++
	case op.IsEpistemic():
		d.note(f, time, anyTime, inside)
		inside = f
	case anyTime == nil && !op.IsBoolean() && op != lang.SomePath && op != lang.AllPaths:
		anyTime = f
	}
	for _, arg := range f.Args {
		d.gather(c, arg, time, anyTime, inside)
	}
}

func (d *demands) note(f *lang.Formula, time int, anyTime, inside *lang.Formula) {
	if d.horizon = max(d.horizon, time); d.unbounded == nil {
		d.unbounded = anyTime
	}
	own := observers(f)
	for _, observer := range own {
		if !slices.ContainsFunc(d.observers, func(known []*lang.Agent) bool { return slices.Equal(known, observer) }) {
			d.observers = append(d.observers, observer)
		}
	}
	switch {
	case f.Op == lang.CommonKnowledge && len(own) > 1:
		d.nested = [2]*lang.Formula{f, nil}
	case inside != nil && (len(own) > 1 || !slices.EqualFunc(own, observers(inside), slices.Equal)):
		d.nested = [2]*lang.Formula{inside, f}
	}
}

// observers returns the agents of a knowledge operator: together if they pool
// what they see, else one by one.
func observers(f *lang.Formula) [][]*lang.Agent {
	if f.Op == lang.DistributedKnowledge {
		return [][]*lang.Agent{f.Agents}
	}
	return slices.Collect(slices.Chunk(f.Agents, 1))
}

// evaluatorFor returns an evaluator in which f has its meaning under the view,
// at the initial points. It stops with the reason if there is none.
func (c *Checker) evaluatorFor(f *lang.Formula, view lang.View) *evaluator {
	var d demands
	d.gather(c.catalogue, f, 0, nil, nil)
	g := c.base.graph
	switch {
	case d.strategic && len(c.system.Fairness) > 0:
		bdd.Stop(errors.New("strategies (ATL) are not decided together with fairness; remove the fairness conditions, or use CTL"))
	case view == lang.Observational || len(d.observers) == 0:
		return c.base
	case view == lang.Clock && d.unbounded != nil:
		return c.view("clock", g.Clocked)
	case view == lang.Clock:
		return c.view(fmt.Sprint("clock to ", d.horizon), func() *kripke.Graph { return g.Recorded(d.horizon, nil) })
	case d.unbounded == nil && d.nested[0] == nil:
		return c.cheaperRecall(d)
	case d.unbounded == nil:
		return c.recording(d)
	case d.nested[0] != nil:
		bdd.Stop(d.obstacle())
	}
	return c.believing(d)
}

func (c *Checker) recording(d demands) *evaluator {
	key := fmt.Sprint("records to ", d.horizon, d.observers)
	return c.view(key, func() *kripke.Graph { return c.base.graph.Recorded(d.horizon, slices.Concat(d.observers...)) })
}

func (c *Checker) believing(d demands) *evaluator {
	return c.view(fmt.Sprint("beliefs ", d.observers), func() *kripke.Graph { return c.base.graph.Believing(d.observers) })
}

// cheaperRecall tries both methods in turn with a growing budget. Records suit
// wide observations over a few steps, and beliefs narrow ones over many.
func (c *Checker) cheaperRecall(d demands) *evaluator {
	key := fmt.Sprint("recall to ", d.horizon, d.observers)
	methods := []func(demands) *evaluator{c.recording, c.believing}
	if c.m.Stressed() {
		slices.Reverse(methods)
	}
	for turn, budget := 0, int64(8_000_000); c.views[key] == nil; turn++ {
		method := methods[turn%len(methods)]
		switch err := bdd.Try(func() { c.m.Within(budget, func() { c.views[key] = method(d) }) }); {
		case errors.Is(err, kripke.ErrBeliefs):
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
func (c *Checker) pieces(f *lang.Formula, view lang.View) (pieces []*lang.Formula) {
	var d demands
	if view == lang.PerfectRecall {
		d.gather(c.catalogue, f, 0, nil, nil)
	}
	switch {
	case d.unbounded == nil || len(d.observers) < 2:
	case f.Op == lang.And:
		for _, conjunct := range f.Args {
			pieces = append(pieces, c.pieces(conjunct, view)...)
		}
		return pieces
	case f.Op == lang.AG && f.Args[0].Op == lang.And:
		for _, conjunct := range f.Args[0].Args {
			always := derive(lang.AG, conjunct)
			always.Text = lang.Words("AG (" + conjunct.String() + ")")
			pieces = append(pieces, c.pieces(always, view)...)
		}
		return pieces
	}
	return []*lang.Formula{f}
}

func (c *Checker) view(key string, build func() *kripke.Graph) *evaluator {
	if c.views[key] == nil {
		c.views[key] = c.newEvaluator(build(), c.base)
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

func brief(f *lang.Formula) string {
	const longest = 60
	if text := []rune(f.String()); len(text) > longest {
		return string(text[:longest-3]) + "..."
	}
	return f.String()
}

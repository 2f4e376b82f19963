package check

import (
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// cheapestRecall tries each way to track perfect recall in turn, with a growing budget. Records suit wide
// observations over a few steps. Beliefs suit many steps: as diagrams if there are few
// for each observation, and listed if the states are few.
func (c *Checker) cheapestRecall(f *ir.Formula, d demands) *Evaluator {
	key := fmt.Sprint("recall ", d.lastTime(), c.groupKey(d.observers...))
	for _, operator := range c.knowledgeIn(f) {
		key += fmt.Sprint(" ", c.Of(operator).id)
	}
	listed := func() *Evaluator {
		g, _ := c.listBeliefs(f, 0)
		return c.evaluatorUntil(g, d.lastTime())
	}
	// A unit of work on lists takes less time than one on large diagrams.
	methods := []recallMethod{{func() *Evaluator { return c.believing(d) }, 1}, {listed, 4}}
	if d.unbounded == nil {
		methods = slices.Insert(methods, 0, recallMethod{func() *Evaluator { return c.recording(d) }, 1})
	}
	if c.Manager.Stressed() {
		first := c.options.Stress % len(methods)
		methods = slices.Concat(methods[first:], methods[:first])
	}
	if c.views[key] == nil {
		c.views[key] = c.firstToFinish(methods)
	}
	return c.views[key]
}

type recallMethod struct {
	build func() *Evaluator
	share int64 // of the work
}

// firstToFinish drops each method that finds too many beliefs, and gives the last one all the time that it needs.
func (c *Checker) firstToFinish(methods []recallMethod) (found *Evaluator) {
	for budget := int64(500_000); len(methods) > 1; budget *= 4 {
		var left []recallMethod
		for _, method := range methods {
			build := func() { found = method.build() }
			tooMany := tooManyBeliefs(func() { c.Manager.Within(budget*method.share, build) })
			if found != nil {
				return found
			}
			if !tooMany {
				left = append(left, method)
			}
		}
		methods = left
	}
	if len(methods) == 0 {
		bdd.Stop(symbolic.ErrBeliefs)
	}
	return methods[0].build()
}

// tooManyBeliefs does some work, and reports whether it stopped for that reason.
func tooManyBeliefs(work func()) bool {
	err := bdd.Try(work)
	if err != nil && !errors.Is(err, symbolic.ErrBeliefs) {
		bdd.Stop(err)
	}
	return err != nil
}

func (c *Checker) recording(d demands) *Evaluator {
	g, _ := c.observed(d)
	return c.view("records "+c.groupKey(d.observers...), d.horizon, func() *symbolic.Graph {
		recorded, _ := g.Recorded(d.horizon, slices.Concat(d.observers...))
		return recorded
	})
}

func (c *Checker) believing(d demands) *Evaluator {
	g, _ := c.observed(d)
	return c.view("beliefs "+c.groupKey(d.observers...), d.lastTime(), func() *symbolic.Graph {
		return g.Believing(d.observers, d.lastTime())
	})
}

// listBeliefs returns a graph that is right only about the knowledge operators of f. See symbolic.BelievingListed.
func (c *Checker) listBeliefs(f *ir.Formula, width int) (believing *symbolic.Graph, late bdd.Func) {
	d, operators := c.demandsOf(f), c.knowledgeIn(f)
	g, _ := c.observed(d)
	var questions []symbolic.Question
	for _, group := range d.observers {
		questions = append(questions, symbolic.Question{Group: group, Doubts: c.doubts(group, operators)})
	}
	return g.BelievingListed(questions, d.lastTime(), width)
}

// doubts returns the states that each of the operators asks a group to rule out.
// It is nil if one of them asks about more than states.
func (c *Checker) doubts(group []*ir.Agent, operators []*ir.Formula) (sets []bdd.Func) {
	for _, f := range operators {
		for _, o := range c.Base.Observers(f) {
			if !slices.Equal(o.Agents, group) {
				continue
			}
			if known := c.Of(f.Args[0]); known.Epistemic || known.Open() {
				return nil
			}
			sets = append(sets, c.Base.Where(f.Args[0], false, c.Base.Graph.Points).And(o.Member))
		}
	}
	return sets
}

// knowledgeIn returns the different knowledge operators of a formula.
func (c *catalogue) knowledgeIn(f *ir.Formula) (operators []*ir.Formula) {
	seen := map[*Entry]bool{}
	var visit func(*ir.Formula)
	visit = func(f *ir.Formula) {
		if seen[c.Of(f)] || !c.Of(f).Epistemic {
			return
		}
		seen[c.Of(f)] = true
		if f.Op.IsEpistemic() {
			operators = append(operators, f)
		}
		for _, arg := range f.Args {
			visit(arg)
		}
	}
	visit(f)
	return operators
}

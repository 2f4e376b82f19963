package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// An Observer is an agent of a knowledge operator, or all of them if they pool what they see.
type Observer struct {
	Agents []*ir.Agent
	Member bdd.Func // the states in which it is in the operator's group
	graph  *symbolic.Graph
}

// Observers returns the observers of a knowledge operator.
func (e *Evaluator) Observers(f *ir.Formula) []Observer {
	var observers []Observer
	for i, agents := range poolsOf(f) {
		o := Observer{Agents: agents, Member: e.Manager.Const(true), graph: e.Graph}
		if f.Members != nil {
			o.Member = e.Proposition(&ir.Formula{Op: ir.Atom, Atom: f.Members[i]})
		}
		observers = append(observers, o)
	}
	return observers
}

// poolsOf returns the agents of a knowledge operator: together if they pool what they see, else one by one.
func poolsOf(f *ir.Formula) [][]*ir.Agent {
	if f.Op == ir.DistributedKnowledge {
		return [][]*ir.Agent{f.Agents}
	}
	return slices.Collect(slices.Chunk(f.Agents, 1))
}

// Considers returns where the observer is a member, and cannot rule out a point of the set at which it is one.
func (o Observer) Considers(set bdd.Func) bdd.Func {
	return o.graph.Alike(set.And(o.Member), o.Agents...).And(o.Member)
}

// possiblyFalse finds where a knowledge or deontic formula is false: where its argument
// is false at some point that the operator ranges over.
func (e *Evaluator) possiblyFalse(f *ir.Formula, care bdd.Func) answer {
	scope := e.Scope(f, care)
	untrue := e.Where(f.Args[0], false, scope)
	switch f.Op {
	case ir.Obliged:
		return answer{e.Manager.Const(!untrue.IsFalse()), e.Graph.Points}
	case ir.Knows, ir.DistributedKnowledge:
		return answer{e.Graph.Alike(untrue, f.Agents...), scope}
	case ir.EveryoneKnows:
		known := care
		for _, o := range e.Observers(f) {
			known = known.Without(o.Considers(untrue))
		}
		return answer{known.Not(), care}
	}
	return answer{e.linked(e.Observers(f), untrue, scope), scope}
}

// linked returns the points of scope from which a chain of one or more observers leads into a set.
func (e *Evaluator) linked(observers []Observer, set, scope bdd.Func) bdd.Func {
	anyMember := e.Manager.Const(false)
	for _, o := range observers {
		anyMember = anyMember.Or(o.Member)
	}
	set, scope = set.And(anyMember), scope.And(anyMember)
	unchanged := 0
	for i := 0; unchanged < len(observers) && !set.Equal(scope); i = (i + 1) % len(observers) {
		wider := set.Or(scope.And(observers[i].Considers(set)))
		unchanged++
		if !wider.Equal(set) {
			set, unchanged = wider, 1
		}
	}
	return set
}

// Scope returns the points that f's operator ranges over from care. For a group
// it may return more: all that agree with care on what every member sees.
func (e *Evaluator) Scope(f *ir.Formula, care bdd.Func) bdd.Func {
	points := e.Graph.Points
	switch {
	case f.Op == ir.Obliged:
		return points.Without(e.Structure.States(f.Agents[0].Red))
	case care.Equal(points):
		return points
	case f.Op == ir.Knows || f.Op == ir.DistributedKnowledge:
		return points.And(e.Graph.Alike(care, f.Agents...))
	}
	shared := e.Graph.Observed(f.Agents...)
	for _, agent := range f.Agents {
		seen := e.Graph.Observed(agent)
		shared = slices.DeleteFunc(shared, func(b bdd.Bit) bool {
			_, sees := slices.BinarySearch(seen, b)
			return !sees
		})
	}
	return points.And(care.Project(e.Manager.Cube(shared, nil)))
}

// Observation returns the bits that the agents see between them.
func (e *Evaluator) Observation(agents ...*ir.Agent) bdd.Cube {
	if len(agents) != 1 {
		return e.Manager.Cube(e.Graph.Observed(agents...), nil)
	}
	cube, known := e.observations[agents[0]]
	if !known {
		cube = e.Manager.Cube(e.Graph.Observed(agents[0]), nil)
		e.observations[agents[0]] = cube
	}
	return cube
}

package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// possiblyFalse finds where a knowledge or deontic formula is false: where its argument
// is false at some point that the operator ranges over.
func (e *Evaluator) possiblyFalse(f *ir.Formula, care bdd.Func) answer {
	scope := e.Scope(f, care)
	untrue := e.Where(f.Args[0], false, scope)
	switch f.Op {
	case ir.Obliged:
		return answer{e.Manager.Const(!untrue.IsFalse()), e.Graph.Points}
	case ir.Knows, ir.DistributedKnowledge:
		return answer{untrue.Project(e.Observation(f.Agents...)), scope}
	case ir.EveryoneKnows:
		sure := care
		for _, agent := range f.Agents {
			sure = sure.Without(untrue.Project(e.Observation(agent)))
		}
		return answer{sure.Not(), care}
	}
	for i, unchanged := 0, 0; unchanged < len(f.Agents) && !untrue.Equal(scope); i = (i + 1) % len(f.Agents) {
		wider := scope.And(untrue.Project(e.Observation(f.Agents[i])))
		if unchanged++; !wider.Equal(untrue) {
			untrue, unchanged = wider, 1
		}
	}
	return answer{untrue, scope}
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
		return points.And(care.Project(e.Observation(f.Agents...)))
	}
	shared := e.Graph.Observed(f.Agents[0])
	for _, agent := range f.Agents[1:] {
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

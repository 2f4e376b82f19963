package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// doubt finds where a knowledge or deontic formula is false: where its argument
// is false at some point that the operator ranges over.
func (e *evaluator) doubt(f *ir.Formula, care bdd.Func) answer {
	scope := e.scope(f, care)
	untrue := e.where(f.Args[0], false, scope)
	switch f.Op {
	case ir.Obliged:
		return answer{e.m.Const(!untrue.IsFalse()), e.graph.Points}
	case ir.Knows, ir.DistributedKnowledge:
		return answer{untrue.Project(e.observation(f.Agents...)), scope}
	case ir.EveryoneKnows:
		sure := care
		for _, agent := range f.Agents {
			sure = sure.Without(untrue.Project(e.observation(agent)))
		}
		return answer{sure.Not(), care}
	}
	for i, unchanged := 0, 0; unchanged < len(f.Agents) && !untrue.Equal(scope); i = (i + 1) % len(f.Agents) {
		wider := scope.And(untrue.Project(e.observation(f.Agents[i])))
		if unchanged++; !wider.Equal(untrue) {
			untrue, unchanged = wider, 1
		}
	}
	return answer{untrue, scope}
}

// scope returns the points that f's operator ranges over from care. For a group
// it may return more: all that agree with care on what every member sees.
func (e *evaluator) scope(f *ir.Formula, care bdd.Func) bdd.Func {
	points := e.graph.Points
	switch {
	case f.Op == ir.Obliged:
		return points.Without(e.structure.States(f.Agents[0].Red))
	case care.Equal(points):
		return points
	case f.Op == ir.Knows || f.Op == ir.DistributedKnowledge:
		return points.And(care.Project(e.observation(f.Agents...)))
	}
	shared := e.graph.Observed(f.Agents[0])
	for _, agent := range f.Agents[1:] {
		seen := e.graph.Observed(agent)
		shared = slices.DeleteFunc(shared, func(b bdd.Bit) bool {
			_, sees := slices.BinarySearch(seen, b)
			return !sees
		})
	}
	return points.And(care.Project(e.m.Cube(shared, nil)))
}

// observation returns the bits that the agents see between them.
func (e *evaluator) observation(agents ...*ir.Agent) bdd.Cube {
	if len(agents) != 1 {
		return e.m.Cube(e.graph.Observed(agents...), nil)
	}
	cube, known := e.observations[agents[0]]
	if !known {
		cube = e.m.Cube(e.graph.Observed(agents[0]), nil)
		e.observations[agents[0]] = cube
	}
	return cube
}

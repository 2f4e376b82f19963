package symbolic

import (
	"errors"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// The graphs in this file serve formulas with ir.Takes. Their models can always idle.

// requireOwnSteps stops the work if the graph is that of a view with memory.
func (g *Graph) requireOwnSteps() {
	if _, own := g.steps.(*moves); !own {
		bdd.Stop(errors.New("a formula with both knowledge and actions is decided only under the observational view"))
	}
}

// Requiring returns the graph in which a run that is in trigger infinitely often is fair only if infinitely often
// it is in states or takes a step that meets a condition, which may be nil.
func (g *Graph) Requiring(trigger, states bdd.Func, condition *ir.Expr) *Graph {
	c := Constraint{Trigger: trigger, States: states}
	if condition != nil {
		g.requireOwnSteps()
		c.Steps = g.structure.Taking(condition)
	}
	stricter := *g
	stricter.Constraints, stricter.Endless = append(slices.Clip(g.Constraints), c), false
	return &stricter
}

// Avoiding returns the graph in which no step that changes the state meets one of the conditions.
func (g *Graph) Avoiding(conditions []*ir.Expr) *Graph {
	if len(conditions) == 0 {
		return g
	}
	g.requireOwnSteps()
	restrict := func(mv *moves) Steps {
		for _, condition := range conditions {
			mv = mv.where(condition, false)
		}
		return mv
	}
	narrow := g.WithSteps(restrict(g.steps.(*moves)))
	narrow.Constraints = mapSteps(g.Constraints, restrict)
	return narrow
}

func mapSteps(constraints []Constraint, f func(*moves) Steps) []Constraint {
	constraints = slices.Clone(constraints)
	for i, c := range constraints {
		if c.Steps != nil {
			constraints[i].Steps = f(c.Steps.(*moves))
		}
	}
	return constraints
}

// where returns those of the steps that change the state, and for which a condition has a value.
func (mv *moves) where(condition *ir.Expr, value bool) *moves {
	s, b := mv.structure, mv.structure.System.Builder
	selected := mv.selection
	selected.changing, selected.idles = true, false
	if condition.Op == ir.OpEdge {
		selected.hasEdge = func(edge int32) int64 {
			if (condition.Lookup(edge) == 1) != value {
				return 0
			}
			if mv.hasEdge == nil {
				return 1
			}
			return mv.hasEdge(edge)
		}
		return s.newMoves(selected)
	}
	meeting := s.Taking(condition).(*moves)
	selected.events, selected.guards, selected.chooses = nil, map[*ir.Event]*ir.Expr{}, mv.chooses || meeting.chooses
	for _, event := range mv.events {
		guard := meeting.guards[event]
		if guard == nil {
			guard = b.Bool(slices.Contains(meeting.events, event))
		}
		if !value {
			guard = b.Not(guard)
		}
		if earlier := mv.guards[event]; earlier != nil {
			guard = b.And(earlier, guard)
		}
		if !guard.IsFalse() {
			selected.events = append(selected.events, event)
		}
		if !guard.IsConst() {
			selected.guards[event] = guard
		}
	}
	return s.newMoves(selected)
}

// A stepClass is the steps on which some conditions have the same values.
type stepClass struct {
	*moves
	prediction bdd.Func // those values, on the bits that predict them
}

// predicted is the Steps that bear out a prediction, and leave it as it is.
type predicted []stepClass

func (classes predicted) Post(set bdd.Func) bdd.Func {
	return classes.union(set, func(c stepClass) bdd.Func { return c.Post(set.And(c.prediction)) })
}

func (classes predicted) Pre(set bdd.Func) bdd.Func {
	return classes.union(set, func(c stepClass) bdd.Func { return c.Pre(set.And(c.prediction)) })
}

func (classes predicted) union(set bdd.Func, image func(stepClass) bdd.Func) bdd.Func {
	result := set.Without(set)
	for _, c := range classes {
		result = result.Or(image(c))
	}
	return result
}

// Predicting returns the graph in which each bit says whether the next step changes the state and meets
// its condition. Add a monitor that writes the bits.
func (g *Graph) Predicting(bits []bdd.Bit, conditions []*ir.Expr) *Graph {
	if len(bits) == 0 {
		return g
	}
	g.requireOwnSteps()
	s := g.structure
	classify := func(mv *moves) predicted {
		classes := predicted{{mv, s.yes}}
		for i, condition := range conditions {
			classes = classes.split(condition, s.m.Current(bits[i]))
		}
		return classes
	}
	idling := stepClass{s.newMoves(selection{changing: true, idles: true}), s.m.Assignment(bits, make(Point, s.m.Bits()))}
	product := *g
	product.steps, product.saturation, product.Endless = append(classify(g.steps.(*moves)), idling), nil, false
	product.Constraints = mapSteps(g.Constraints, func(mv *moves) Steps { return classify(mv) })
	return &product
}

// split divides each class by a condition, and drops those with no step.
func (classes predicted) split(condition *ir.Expr, bit bdd.Func) (finer predicted) {
	for _, c := range classes {
		meeting := stepClass{c.where(condition, true), c.prediction.And(bit)}
		others := stepClass{c.where(condition, false), c.prediction.Without(bit)}
		for _, part := range []stepClass{meeting, others} {
			if points := c.structure.Points; part.Pre(points).Meets(points) {
				finer = append(finer, part)
			}
		}
	}
	return finer
}

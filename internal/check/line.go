package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A stage is a piece of the search for the main line of some evidence: the one
// run that follows a claim down through its temporal operators. All stages
// advance in step, so the run is shortest as a whole and not just piece by piece.
type stage struct {
	parent *stage
	kind   stageKind
	scope  bdd.Func // the union of all layers
	claim           // for a test

	through bdd.Func   // for a wait: the points that it may leave
	seen    bdd.Func   // for a wait
	layers  []bdd.Func // where the stage can end after each number of steps
}

type stageKind uint8

const (
	test stageKind = iota // takes no step; the claim is true where it ends
	step                  // takes one step
	wait                  // takes any number of steps
)

// maxLines bounds the alternatives that are raced against each other.
const maxLines = 8

// unfold returns the last stage of each way in which a run can bear out the
// claim, from the points where parent ends.
func (x *explainer) unfold(parent *stage, c claim) []*stage {
	s := &stage{parent: parent, kind: test, claim: c, scope: parent.scope}
	f, g := x.rewrite(c.f), x.graph
	// These need no test of their own, since the stages after them find the witness.
	if x.extends(c) && !s.scope.IsFalse() {
		switch f.Op {
		case ir.EX, ir.AX:
			return x.unfold(&stage{parent: s, kind: step, scope: g.Post(s.scope)}, claim{f.Args[0], c.value})
		case ir.EF, ir.AG, ir.EU:
			return x.unfold(x.waiting(s, f), claim{f.Args[len(f.Args)-1], c.value})
		}
	}
	// From the start, any point that begins a loop will do, so there is no need to find them all.
	if g, starts, within := x.forever(c, s.scope); g != nil && parent.parent == nil {
		if !g.CanStay(starts, within) {
			return nil
		}
		return []*stage{s}
	}
	switch s.scope = x.where(c.f, c.value, s.scope); {
	case s.scope.IsFalse():
		return nil
	case f.Op.IsBoolean() && x.extends(c):
		return x.unfoldOperands(s, f)
	}
	return []*stage{s}
}

func (x *explainer) waiting(parent *stage, f *ir.Formula) *stage {
	g := x.graph
	s := &stage{parent: parent, kind: wait, through: g.Points, seen: x.m.Const(false)}
	if f.Op != ir.EU {
		s.scope = x.future(parent.scope)
		return s
	}
	s.through = x.where(f.Args[0], true, g.Points)
	s.scope = parent.scope.Or(g.Post(g.Forward(parent.scope.And(s.through), s.through)))
	return s
}

func (x *explainer) unfoldOperands(s *stage, f *ir.Formula) (ends []*stage) {
	var claims []claim
	if f.Op == ir.Iff {
		claims = []claim{{f.Args[1], true}, {f.Args[1], false}}
	} else if needed, all := operands(f, s.value); !all {
		claims = needed
	} else {
		// One of them is the main line, and the others become branches.
		slices.Reverse(needed)
		claims = []claim{needed[slices.IndexFunc(needed, x.extends)]}
	}
	for _, c := range claims {
		if ends = append(ends, x.unfold(s, c)...); len(ends) >= maxLines {
			break
		}
	}
	return ends
}

// extends reports whether evidence for the claim may go on from the point where it is made.
func (x *explainer) extends(c claim) bool {
	switch f := x.rewrite(c.f); {
	case !x.of(f).modal || f.Op.IsEpistemic() || f.Op.IsStrategic() || f.Op == ir.Obliged:
		return false
	case f.Op == ir.Iff:
		return x.extends(claim{f.Args[1], true}) || x.extends(claim{f.Args[1], false})
	case f.Op.IsBoolean():
		claims, _ := operands(f, c.value)
		return slices.ContainsFunc(claims, x.extends)
	default:
		return c.value == witnessValue(f.Op)
	}
}

// layer returns the points where a stage can end after that many steps. Times
// must be asked for in order.
func (x *explainer) layer(s *stage, time int) bdd.Func {
	for now := len(s.layers); now <= time; now++ {
		set := x.m.Const(false)
		switch {
		case s.kind == test && s.parent != nil:
			set = x.layer(s.parent, now).And(s.scope)
		case s.kind == step && now > 0:
			set = x.graph.Post(x.layer(s.parent, now-1))
		case s.kind == wait:
			if set = x.layer(s.parent, now); now > 0 {
				set = set.Or(x.graph.Post(s.layers[now-1].And(s.through)))
			}
			set = set.Without(s.seen)
			s.seen = s.seen.Or(set)
		}
		s.layers = append(s.layers, set)
	}
	return s.layers[time]
}

// mainLine finds a shortest run from a set that bears out a claim that is true
// somewhere in it. It notes the step at which each formula on the way is settled.
func (x *explainer) mainLine(from bdd.Func, c claim) (path []symbolic.Point, loop int, settledAt map[*ir.Formula]int) {
	ends := x.unfold(&stage{scope: from, layers: []bdd.Func{from}}, c)
	for time := 0; ; time++ {
		for _, end := range ends {
			if arrivals := x.layer(end, time); !arrivals.IsFalse() {
				tail, loop := x.ending(end.claim, arrivals, from)
				if path, settledAt = x.backtrack(end, time, tail[0]); loop >= 0 {
					loop += time
				}
				return append(path, tail[1:]...), loop, settledAt
			}
		}
	}
}

// ending picks where the main line ends: a loop if the claim needs one, else a point.
func (x *explainer) ending(c claim, arrivals, from bdd.Func) (path []symbolic.Point, loop int) {
	if g, starts, within := x.forever(c, arrivals); g != nil {
		return lasso(x.m, g, starts, within)
	}
	return []symbolic.Point{arrivals.Nearest(from.Nearest(nil))}, -1
}

func (x *explainer) backtrack(s *stage, time int, last symbolic.Point) ([]symbolic.Point, map[*ir.Formula]int) {
	path, settledAt := make([]symbolic.Point, time+1), map[*ir.Formula]int{}
	path[time] = last
	stepBack := func(into bdd.Func) {
		time--
		path[time] = x.graph.Pre(x.graph.Singleton(path[time+1])).And(into).Nearest(path[time+1])
	}
	for ; s.parent != nil; s = s.parent {
		switch s.kind {
		case test:
			settledAt[s.f] = time
		case step:
			stepBack(s.parent.layers[time-1])
		case wait:
			for !s.parent.layers[time].Meets(x.graph.Singleton(path[time])) {
				stepBack(s.layers[time-1].And(s.through))
			}
		}
	}
	return path, settledAt
}

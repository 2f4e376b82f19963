package explain

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A stage is a piece of the search for the main run of some evidence: the one
// run that follows a claim down through its temporal operators. All stages
// advance in step, so the run is shortest as a whole and not just piece by piece.
type stage struct {
	parent      *stage
	kind        stageKind
	scope       bdd.Func // the union of all layers
	check.Claim          // for a test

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

// maxAlternatives bounds the alternatives that are raced against each other.
const maxAlternatives = 8

// unfold returns the last stage of each way in which a run can bear out the
// claim, from the points where parent ends.
func (x *explainer) unfold(parent *stage, c check.Claim) []*stage {
	s := &stage{parent: parent, kind: test, Claim: c, scope: parent.scope}
	f, g := x.Rewrite(c.Formula), x.Graph
	// These need no test of their own, since the stages after them find the witness.
	if x.continues(c) && !s.scope.IsFalse() {
		switch f.Op {
		case ir.EX, ir.AX:
			return x.unfold(&stage{parent: s, kind: step, scope: g.Post(s.scope)}, check.Claim{Formula: f.Args[0], Value: c.Value})
		case ir.EF, ir.AG, ir.EU:
			return x.unfold(x.waiting(s, f), check.Claim{Formula: f.Args[len(f.Args)-1], Value: c.Value})
		}
	}
	// From the start, any point that begins a loop will do, so there is no need to find them all.
	if g, starts, within := x.InfiniteWitness(c, s.scope); g != nil && parent.parent == nil {
		if !g.CanStay(starts, within) {
			return nil
		}
		return []*stage{s}
	}
	switch s.scope = x.Where(c.Formula, c.Value, s.scope); {
	case s.scope.IsFalse():
		return nil
	case f.Op.IsBoolean() && x.continues(c):
		return x.unfoldOperands(s, f)
	}
	return []*stage{s}
}

func (x *explainer) waiting(parent *stage, f *ir.Formula) *stage {
	g := x.Graph
	s := &stage{parent: parent, kind: wait, through: g.Points, seen: x.Manager.Const(false)}
	if f.Op != ir.EU {
		s.scope = x.Future(parent.scope)
		return s
	}
	s.through = x.Where(f.Args[0], true, g.Points)
	s.scope = parent.scope.Or(g.Post(g.Forward(parent.scope.And(s.through), s.through)))
	return s
}

func (x *explainer) unfoldOperands(s *stage, f *ir.Formula) (ends []*stage) {
	var claims []check.Claim
	if f.Op == ir.Iff {
		claims = []check.Claim{{Formula: f.Args[1], Value: true}, {Formula: f.Args[1], Value: false}}
	} else if needed, all := check.Operands(f, s.Value); !all {
		claims = needed
	} else {
		// One of them is the main run, and the others become branches.
		slices.Reverse(needed)
		claims = []check.Claim{needed[slices.IndexFunc(needed, x.continues)]}
	}
	for _, c := range claims {
		if ends = append(ends, x.unfold(s, c)...); len(ends) >= maxAlternatives {
			break
		}
	}
	return ends
}

// layer returns the points where a stage can end after that many steps. Times
// must be asked for in order.
func (x *explainer) layer(s *stage, time int) bdd.Func {
	for now := len(s.layers); now <= time; now++ {
		set := x.Manager.Const(false)
		switch {
		case s.kind == test && s.parent != nil:
			set = x.layer(s.parent, now).And(s.scope)
		case s.kind == step && now > 0:
			set = x.Graph.Post(x.layer(s.parent, now-1))
		case s.kind == wait:
			if set = x.layer(s.parent, now); now > 0 {
				set = set.Or(x.Graph.Post(s.layers[now-1].And(s.through)))
			}
			set = set.Without(s.seen)
			s.seen = s.seen.Or(set)
		}
		s.layers = append(s.layers, set)
	}
	return s.layers[time]
}

// mainRun finds a shortest run from a set that bears out a claim that is true
// somewhere in it. It notes the step at which each formula on the way is settled.
func (x *explainer) mainRun(from bdd.Func, c check.Claim) (path []symbolic.Point, loop int, settledAt map[*ir.Formula]int) {
	ends := x.unfold(&stage{scope: from, layers: []bdd.Func{from}}, c)
	for time := 0; ; time++ {
		for _, end := range ends {
			if arrivals := x.layer(end, time); !arrivals.IsFalse() {
				tail, loop := x.ending(end.Claim, arrivals, from)
				if path, settledAt = x.backtrack(end, time, tail[0]); loop >= 0 {
					loop += time
				}
				return append(path, tail[1:]...), loop, settledAt
			}
		}
	}
}

// ending picks where the main run ends: a loop if the claim needs one, else a point.
func (x *explainer) ending(c check.Claim, arrivals, from bdd.Func) (path []symbolic.Point, loop int) {
	if g, starts, within := x.InfiniteWitness(c, arrivals); g != nil {
		return symbolic.Lasso(g, starts, within)
	}
	return []symbolic.Point{arrivals.Nearest(from.Nearest(nil))}, -1
}

func (x *explainer) backtrack(s *stage, time int, last symbolic.Point) ([]symbolic.Point, map[*ir.Formula]int) {
	path, settledAt := make([]symbolic.Point, time+1), map[*ir.Formula]int{}
	path[time] = last
	stepBack := func(into bdd.Func) {
		time--
		path[time] = x.Graph.Pre(x.Graph.Singleton(path[time+1])).And(into).Nearest(path[time+1])
	}
	for ; s.parent != nil; s = s.parent {
		switch s.kind {
		case test:
			settledAt[s.Formula] = time
		case step:
			stepBack(s.parent.layers[time-1])
		case wait:
			for !s.parent.layers[time].Meets(x.Graph.Singleton(path[time])) {
				stepBack(s.layers[time-1].And(s.through))
			}
		}
	}
	return path, settledAt
}

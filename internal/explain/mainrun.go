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

// isAtOnce reports whether a stage ends before the run has taken a step.
func (s *stage) isAtOnce() bool { return s.kind == test && (s.parent == nil || s.parent.isAtOnce()) }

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
	if g, starts, within := x.InfiniteWitness(c, s.scope); g != nil && s.isAtOnce() {
		if !g.CanStay(starts, within) {
			return nil
		}
		return []*stage{s}
	}
	// Where one operand is enough, its own test will do, and most of the others need none.
	if f.Op.IsBoolean() && f.Op != ir.Iff && x.continues(c) {
		if _, all := check.Operands(f, c.Value); !all {
			return x.unfoldOperands(s, f)
		}
	}
	s.scope = x.Where(c.Formula, c.Value, s.scope)
	switch {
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
	budget := x.Graph.NewBudget()
	for _, c := range claims {
		add := func() { ends = append(ends, x.unfold(s, c)...) }
		switch {
		case len(ends) == 0:
			add()
		case len(ends) >= maxAlternatives, ends[len(ends)-1].isAtOnce():
			return ends
		case !budget.Layer(add):
			x.Structure.NoteDetour()
			return ends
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
			set = x.waitLayer(s, now)
			s.seen = s.seen.Or(set)
		}
		s.layers = append(s.layers, set)
	}
	return s.layers[time]
}

// waitLayer returns the points that a wait first reaches at a time.
func (x *explainer) waitLayer(s *stage, now int) bdd.Func {
	g, set := x.Graph, x.layer(s.parent, now)
	if points, known := g.AtDistance(now); known && s.through.Equal(g.Points) && x.isAtStart(s.parent) {
		return points
	}
	if now > 0 {
		set = set.Or(g.Post(s.layers[now-1].And(s.through)))
	}
	return set.Without(s.seen)
}

// isAtStart reports whether a stage ends at time 0, and at every initial point.
func (x *explainer) isAtStart(s *stage) bool {
	return s.kind == test && s.scope.Equal(x.Graph.Init) && (s.parent == nil || x.isAtStart(s.parent))
}

// mainRun finds a run from a set that bears out a claim that is true somewhere in it: a
// shortest one, if that is within the budget. It notes the step at which each formula on the way is settled.
func (x *explainer) mainRun(from bdd.Func, c check.Claim) (path []symbolic.Point, loop int, settledAt map[*ir.Formula]int) {
	ends := x.unfold(&stage{scope: from, layers: []bdd.Func{from}}, c)
	end, time, isShortest := x.firstToArrive(ends)
	arrivals := end.scope
	if isShortest {
		arrivals = end.layers[time]
	}
	tail, loop := x.ending(end.Claim, arrivals, from)
	if isShortest {
		path, settledAt = x.backtrack(end, time, tail[0])
	} else {
		path, settledAt = x.detour(end, tail[0], loop < 0)
	}
	if loop >= 0 {
		loop += len(path) - 1
	}
	return append(path, tail[1:]...), loop, settledAt
}

// firstToArrive returns the stage that can end soonest, and when. Past the budget it returns the first.
func (x *explainer) firstToArrive(ends []*stage) (end *stage, time int, found bool) {
	budget := x.Graph.NewBudget()
	for ; ; time++ {
		first := -1
		covered := budget.Layer(func() {
			first = slices.IndexFunc(ends, func(end *stage) bool { return !x.layer(end, time).IsFalse() })
		})
		if first >= 0 {
			return ends[first], time, true
		}
		if !covered {
			x.Structure.NoteDetour()
			return ends[0], 0, false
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

// detour is backtrack without the layers. It goes from one stage's scope to the next.
// If the run is finite, it ends at the first point on its way that will do as well as the last.
func (x *explainer) detour(s *stage, last symbolic.Point, isFinite bool) ([]symbolic.Point, map[*ir.Formula]int) {
	g, ends, mayEnd := x.Graph, s.scope, isFinite
	path := []symbolic.Point{last}
	stepsAfter := map[*ir.Formula]int{}
	for ; s.parent != nil; s = s.parent {
		first := g.Singleton(path[0])
		switch s.kind {
		case test:
			stepsAfter[s.Formula] = len(path) - 1
		case step:
			path = slices.Insert(path, 0, g.Pre(first).And(s.parent.scope).Nearest(path[0]))
		case wait:
			passable := s.through.Or(first)
			way := symbolic.Detour(g, s.parent.scope.And(passable), path[0], passable)
			if mayEnd {
				way = way[:1+slices.IndexFunc(way, func(p symbolic.Point) bool { return ends.Eval(p) })]
			}
			path = append(way, path[1:]...)
		}
		mayEnd = mayEnd && s.kind == test
	}
	settledAt := map[*ir.Formula]int{}
	for f, steps := range stepsAfter {
		settledAt[f] = len(path) - 1 - steps
	}
	return path, settledAt
}

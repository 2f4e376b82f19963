package symbolic

import (
	"errors"
	"math"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// beliefBits bounds the different beliefs that may go with one observation.
const beliefBits = 14

// ErrBeliefs says that there are too many beliefs to track.
var ErrBeliefs = errors.New("under perfect recall an agent has too many different beliefs to track; " +
	"put each knowledge operator at a fixed time with X")

// Forever is the horizon of beliefs that are right at all times.
const Forever = math.MaxInt

// Believing returns a graph in which each group of agents, pooling what they
// observe, has perfect recall up to a horizon. A point tracks each group's belief:
// the set of states that it thinks possible. That is all that a group needs to
// know facts, but not enough to know what another group knows.
func (g *Graph) Believing(groups [][]*ir.Agent, horizon int) *Graph {
	var memories []memory
	for _, group := range groups {
		memories = append(memories, newTracker(g, group).explore(horizon))
	}
	return g.remembering(memories)
}

// A memory is a monitor that follows one group's belief.
type memory struct {
	group   []*ir.Agent
	monitor Monitor
	seen    []bdd.Bit // those of its bits that the group knows
	start   bdd.Func  // its values at time 0
	points  bdd.Func  // the states that go with each of its values
}

func (g *Graph) remembering(memories []memory) *Graph {
	product := g
	for _, memory := range memories {
		product = product.With(memory.monitor)
		product.Points = product.Points.And(memory.points)
		product.Init = product.Init.And(memory.start).And(memory.points)
	}
	product.reachable, product.Endless = nil, g.Endless
	if len(memories) > 1 {
		product.Points = product.Forward(product.Init, product.Points)
	}
	product.memory = func(agents []*ir.Agent) []bdd.Bit {
		for _, memory := range memories {
			if slices.Equal(memory.group, agents) {
				return memory.seen
			}
		}
		return nil
	}
	return product
}

// A tracker does the subset construction for one observer. All states of a
// belief look alike, so a belief is named by its observation and a number. One
// diagram then holds every belief, and each operation treats all observations at once.
type tracker struct {
	*Graph
	m        *bdd.Manager
	group    []*ir.Agent
	number   timer
	previous []bdd.Bit // the observation before the step; blank between steps
	blank    bdd.Func
	hidden   bdd.Cube
	table    bdd.Func // the states of each numbered belief
	late     bdd.Func // the number that is kept for all times after the horizon
	record   bdd.Relation
}

func newTracker(g *Graph, group []*ir.Agent) *tracker {
	s, m := g.structure, g.structure.m
	observed := g.Observed(group...)
	watched := s.changing(observed)
	t := &tracker{Graph: g, m: m, group: group, previous: m.AddTwins(watched), number: s.timer(1 << beliefBits)}
	t.blank = m.Assignment(t.previous, make(Point, m.Bits()))
	isObserved := func(b bdd.Bit) bool { return slices.Contains(observed, b) }
	t.hidden = m.Cube(slices.DeleteFunc(slices.Clone(g.bits), isObserved), nil)
	t.table = g.Init.And(t.number.is(0))
	t.late = t.number.is(1<<beliefBits - 1)
	t.record = bdd.Relation{Pairs: s.copies(watched, t.previous), Writes: m.Cube(t.previous, nil)}
	return t
}

// explore fills the table, and returns the memory that is the belief's number.
func (t *tracker) explore(horizon int) memory {
	m := t.m
	name := slices.Concat(t.number.descending(), t.previous) // of the belief before a step
	names, numbers := m.Cube(name, nil), m.Cube(t.number.bits, nil)
	update, frontier := m.Const(false), t.table
	for time := 0; time < horizon && !frontier.IsFalse(); time++ {
		before := t.table
		// For each name and new observation, this has the belief that follows.
		successors := t.Post(frontier.Image(t.record))
		for pending := successors.Exists(t.hidden); !pending.IsFalse(); {
			belief := Least(m, pending, name).AndExists(successors, names)
			leadToIt := pending.And(t.sameStates(successors, belief))
			update = update.Or(leadToIt.And(t.enter(belief).ToNext(numbers)))
			pending = pending.Without(leadToIt)
		}
		frontier = t.table.Without(before)
	}
	if !frontier.IsFalse() {
		unexplored := update.Exists(m.Cube(nil, t.number.bits)).Not()
		update = update.Or(unexplored.And(t.late.ToNext(numbers)))
		t.table = t.table.Or(t.late)
	}
	update = update.And(t.blank.ToNext(t.record.Writes))
	return memory{
		group:   t.group,
		monitor: Monitor{Bits: name, Before: &t.record, After: &bdd.Relation{Pairs: update, Writes: names}},
		seen:    t.number.bits,
		start:   t.number.is(0),
		points:  t.table.And(t.blank),
	}
}

// enter takes at most one belief for each observation, adds those that the
// table lacks, and returns the number of each.
func (t *tracker) enter(belief bdd.Func) bdd.Func {
	numbers := t.m.Cube(t.number.bits, nil)
	observations := belief.Exists(t.hidden)
	known := observations.And(t.sameStates(t.table, belief))
	unknown := observations.Without(known.Exists(numbers))
	free := unknown.Without(t.table.Exists(t.hidden)).Without(t.late)
	fresh := Least(t.m, free, t.number.descending())
	if !fresh.Exists(numbers).Equal(unknown) {
		bdd.Stop(ErrBeliefs)
	}
	t.table = t.table.Or(fresh.And(belief))
	return known.Or(fresh)
}

func (t *tracker) sameStates(a, b bdd.Func) bdd.Func { return a.Xor(b).Exists(t.hidden).Not() }

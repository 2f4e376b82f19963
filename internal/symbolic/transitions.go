package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A Labeller sorts the steps of a Quotient by action. It leaves out the step with which an interleaved
// model may always idle.
type Labeller struct {
	*Quotient
	// Actions has the names of the events, such as "Die(2)", or else of the agents' actions, such as "A.Vote".
	// Where agents act together there is also the empty name, which takes part in every step.
	Actions []string

	events []slicedEvent
}

// A slicedEvent has only the updates that bear on a look, and those that can disable their case.
type slicedEvent struct {
	parts   []ir.Part
	writes  []bdd.Bit // that bear on a look
	changes []bdd.Bit // of a look
	valid   bdd.Func  // the choices that it reads have values of their types
	action  int
	taken   []*ir.Expr // if it has no name, when each of the next actions takes part
}

// A transition is the steps between looks that one action takes part in.
type transition struct {
	action  int
	pairs   bdd.Func
	changes []bdd.Bit
}

// Labeller returns the quotient's Labeller.
func (q *Quotient) Labeller() *Labeller {
	l, system := &Labeller{Quotient: q}, q.structure.System
	if system.Listing != nil {
		for _, event := range system.Events {
			l.Actions = append(l.Actions, event.Name)
		}
		return l
	}
	kept, needed := map[*ir.Var]bool{}, map[*ir.Var]bool{}
	for _, v := range q.pieces {
		kept[v], needed[v] = true, true
		if v.Definition != nil {
			for _, read := range ir.VarsIn(v.Definition) {
				needed[read] = true
			}
		}
	}
	for _, event := range system.Events {
		idles := event.Name == "" && len(system.Events) > 1 && len(written(event.Parts...)) == 0
		if !idles {
			l.add(event.Name, q.slice(event, kept, needed))
		}
	}
	return l
}

func (l *Labeller) add(name string, event slicedEvent) {
	event.action = len(l.Actions)
	l.Actions = append(l.Actions, name)
	for _, agent := range l.structure.System.Agents {
		for _, action := range agent.Actions {
			// An action that an agent takes at every step says nothing.
			if name == "" && !action.Taken.IsTrue() {
				event.taken = append(event.taken, action.Taken)
				l.Actions = append(l.Actions, agent.Name+"."+action.Name)
			}
		}
	}
	l.events = append(l.events, event)
}

func (q *Quotient) slice(event *ir.Event, kept, needed map[*ir.Var]bool) slicedEvent {
	needless := func(u ir.Update) bool {
		return !needed[u.Var] && u.Var.Type.Lo <= u.Value.Lo && u.Value.Hi <= u.Var.Type.Hi
	}
	var parts []ir.Part
	var read []*ir.Expr
	for _, part := range event.Parts {
		part.Cases = slices.Clone(part.Cases)
		for i := range part.Cases {
			c := &part.Cases[i]
			c.Updates = slices.DeleteFunc(slices.Clone(c.Updates), needless)
			read = append(read, c.Guard)
			for _, u := range c.Updates {
				read = append(read, u.Value)
			}
		}
		parts = append(parts, part)
	}
	s, writes := q.structure, written(parts...)
	changed := slices.DeleteFunc(slices.Clone(writes), func(v *ir.Var) bool { return !kept[v] })
	choices := slices.DeleteFunc(ir.VarsIn(read...), func(v *ir.Var) bool { return !v.Choice })
	return slicedEvent{
		parts:   parts,
		writes:  s.Bits(writes...),
		changes: append(s.Bits(changed...), q.computed...),
		valid:   s.Valid(choices...),
	}
}

func (l *Labeller) transitions(t *translator, from bdd.Func) []transition {
	s := l.structure
	from = from.And(l.link)
	for _, agent := range s.System.Agents {
		from = from.And(t.condition(agent.Protocol).And(s.Valid(agent.Choices...)))
	}
	var found []transition
	for _, event := range l.events {
		steps := event.steps(t, from)
		if steps.IsFalse() {
			continue
		}
		steps = steps.And(l.link.ToNext(s.m.Cube(slices.Concat(event.writes, l.computed), nil)))
		kept := s.m.Cube(l.Bits, event.changes)
		found = append(found, transition{event.action, steps.Project(kept), event.changes})
		for i, taken := range event.taken {
			if pairs := steps.AndProject(t.condition(taken), kept); !pairs.IsFalse() {
				found = append(found, transition{event.action + 1 + i, pairs, event.changes})
			}
		}
	}
	return found
}

// steps relates states and choices to next values. Starting from the states keeps each product small.
func (e slicedEvent) steps(t *translator, from bdd.Func) bdd.Func {
	for _, part := range e.parts {
		for _, conjunct := range t.part(part, t.m.Next) {
			from = from.And(conjunct)
			if from.IsFalse() {
				return from
			}
		}
	}
	return from.And(e.valid)
}

// workPerState is about what it costs to find the transitions of one state by itself.
const workPerState = 2000

// EachStep visits the steps from a set of states, once or more for each action. The points are looks,
// and are reused. The visitor must not build a set.
func (l *Labeller) EachStep(from bdd.Func, visit func(action int, from, to Point)) {
	s := l.structure
	if s.System.Listing != nil {
		l.eachListedStep(from, visit)
		return
	}
	var all []transition
	whole := func() { all = l.transitions(s.translator(nil), from) }
	count := s.Count(from)
	// A relation over all states can be huge though few are reachable. Those are then taken one by one.
	if count.BitLen() > 20 {
		whole()
	} else if s.m.Stressed() || !s.m.Within(allowance+workPerState*count.Int64(), whole) {
		for p := range s.InOrder(from, s.System.Vars) {
			l.eachPair(l.transitions(s.translator(p), s.Singleton(p)), visit)
		}
		return
	}
	l.eachPair(all, visit)
}

func (l *Labeller) eachPair(transitions []transition, visit func(action int, from, to Point)) {
	to := make(Point, l.structure.m.Bits())
	for _, t := range transitions {
		for now, then := range t.pairs.Assignments(l.Bits, t.changes) {
			copy(to, now)
			for _, b := range t.changes {
				to[b] = then[b]
			}
			visit(t.action, now, to)
		}
	}
}

func (l *Labeller) eachListedStep(from bdd.Func, visit func(action int, from, to Point)) {
	s := l.structure
	number, steps := s.System.Vars[0], s.System.Listing.Steps
	look := func(p Point, state int32) {
		s.setValue(p, number, int64(state))
		for _, piece := range l.pieces {
			s.setValue(p, piece, s.Value(p, piece))
		}
	}
	source, target := make(Point, s.m.Bits()), make(Point, s.m.Bits())
	for p := range s.InOrder(from, s.System.Vars) {
		state := int32(s.Value(p, number))
		look(source, state)
		for i, successor := range steps.Successors(state) {
			look(target, successor)
			visit(int(steps.Label[int(steps.First[state])+i]), source, target)
		}
	}
}

// A Move is where one action can lead from a state.
type Move struct {
	Action  int // in Labeller.Actions
	Targets bdd.Func
}

// Moves returns the moves from a state. The quotient must be by System.Vars.
func (l *Labeller) Moves(p Point) (moves []Move) {
	s := l.structure
	here := s.Singleton(p)
	if s.System.Listing != nil {
		l.eachListedStep(here, func(action int, _, to Point) { moves = append(moves, Move{action, s.Singleton(to)}) })
		return moves
	}
	for _, t := range l.transitions(s.translator(p), here) {
		relation := bdd.Relation{Pairs: t.pairs, Writes: s.m.Cube(t.changes, nil)}
		moves = append(moves, Move{t.action, here.Image(relation)})
	}
	return moves
}

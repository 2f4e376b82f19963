package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/shape"
	"ctlk/lang/internal/tla/term"
)

// An Encoding is the steps of a model that stay within some shapes and within its constraints.
// Each of its runs is a run of the model. It can still be used after an error.
type Encoding struct {
	System  *ir.System
	Builder *ir.Builder

	learner *Learner
	ev      *evaluator
	layout  *shape.Layout
	state   *frame
	// settled has conditions that hold in every reachable state.
	settled map[*ir.Expr]bool
	moves   []*move
	doubts  []doubt  // since the last audit
	unsure  *ir.Expr // where Init may be wrong
}

// A move is a branch of the next-state relation. It may leave the shapes or the constraints.
type move struct {
	guard   *ir.Expr
	next    *frame
	allowed *ir.Expr  // where it stays within the constraints
	event   *ir.Event // nil if the move changes nothing, or always leaves
	// escapes is nil unless the move may leave the shapes. It then holds where the move is taken.
	escapes *term.Facts
}

func newEncoding(l *Learner) *Encoding {
	ev := newEvaluator(l.oracle)
	names := make([]string, len(l.model.Variables))
	for i, variable := range l.model.Variables {
		names[i] = variable.Name
	}
	e := &Encoding{
		Builder: ev.Builder, learner: l, ev: ev, layout: shape.New(ev.Algebra, names, l.shapes),
		state: ev.emptyFrame(nil), settled: map[*ir.Expr]bool{},
	}
	for i := range names {
		e.state.terms[i] = e.layout.Term(i)
	}
	ev.now = e.state
	e.System = &ir.System{Vars: e.layout.Vars, InitPos: l.model.Init.Pos, Builder: ev.Builder, MayBeEmpty: true}
	e.encodeInit()
	e.encodeNext()
	e.System.Choices = ev.choices
	return e
}

// encodeInit tests the initial predicate, as the shapes hold every initial state.
func (e *Encoding) encodeInit() {
	ev := e.ev
	initial := ev.both(ev.holds(closure{Expr: ev.model.Init}), func() *ir.Expr {
		allowed := ev.allHold(ev.model.Constraints)
		for _, conjunct := range allowed.Conjuncts() {
			e.settled[conjunct] = true
		}
		return allowed
	})
	// Finding the initial states met no fault, so one here is the encoding's. Its
	// states count as initial, for the audit to see them and give up.
	e.unsure = ev.Mark()
	e.System.Init = ev.And(e.layout.Canonical, ev.Or(initial, e.unsure))
}

func (ev *evaluator) allHold(conditions []core.Named) *ir.Expr {
	return ev.all(len(conditions), func(i int) *ir.Expr { return ev.holds(closure{Expr: conditions[i].Expr}) })
}

func (e *Encoding) encodeNext() {
	ev := e.ev
	for _, b := range ev.branches(closure{Expr: ev.model.Next}, false, nil) {
		facts := ev.Given(b.guard)
		switch {
		case facts.Contradictory():
		case slices.Contains(b.frame.terms, nil):
			ev.FailIf(b.guard)
		default:
			e.addMove(b, facts)
		}
	}
	e.doubtFaults(nil)
	stutter := ir.Part{Cases: []ir.Case{{Guard: ev.Yes}}}
	e.System.Events = append(e.System.Events, &ir.Event{Parts: []ir.Part{stutter}})
}

func (e *Encoding) addMove(b branch, facts *term.Facts) {
	ev := e.ev
	m := &move{guard: b.guard, next: &frame{terms: b.frame.terms, facts: facts}}
	e.moves = append(e.moves, m)
	m.allowed = e.allowed(m)
	taken := ev.And(m.guard, m.allowed)
	if !m.allowed.IsTrue() {
		facts = ev.Given(taken)
	}
	if facts.Contradictory() {
		return
	}
	w := e.layout.Write(m.next.terms, facts)
	if len(w.Escapes) > 0 {
		m.escapes = facts
		e.doubtEscapes(taken, w.Escapes)
	}
	guard := ev.And(taken, ev.Not(ev.Or(w.Escapes...)))
	if len(w.Updates) == 0 || guard.IsFalse() {
		return
	}
	part := ir.Part{Cases: []ir.Case{{Guard: guard, Updates: w.Updates}}}
	m.event = &ir.Event{Name: b.action.String(), Action: b.action.Name, Pos: b.pos, Parts: []ir.Part{part}}
	e.System.Events = append(e.System.Events, m.event)
}

// allowed returns the condition that a move meets the constraints. It leaves out what
// held before the move and is untouched by it, so that the event reads little.
func (e *Encoding) allowed(m *move) *ir.Expr {
	ev, mark := e.ev, e.ev.Mark()
	var inState, inStep *ir.Expr
	ev.at(moment{now: m.next}, func() { inState = ev.allHold(ev.model.Constraints) })
	ev.at(moment{e.state, m.next}, func() {
		inStep = ev.both(inState, func() *ir.Expr { return ev.allHold(ev.model.ActionConstraints) })
	})
	fault := ev.Take(mark)
	ev.FailIf(ev.And(m.guard, fault))
	open := slices.DeleteFunc(inStep.Conjuncts(), func(conjunct *ir.Expr) bool { return e.settled[conjunct] })
	return ev.Settle(ev.And(ev.And(open...), ev.Not(fault)), m.next.facts)
}

// loosen widens the Learner's scalars towards what the moves may write, and reports whether it did.
func (e *Encoding) loosen() bool {
	grew := false
	for _, m := range e.moves {
		for i, t := range m.next.terms {
			if m.escapes != nil && t != e.state.terms[i] {
				grew = e.learner.shapes[i].Loosen(e.ev.Algebra, t, m.escapes) || grew
			}
		}
	}
	return grew
}

// Pieces returns the variables that encode one of the model's.
func (e *Encoding) Pieces(variable int) []*ir.Var { return e.layout.Pieces(variable) }

// Decode returns the state that values of the System's variables stand for.
func (e *Encoding) Decode(row []int64) core.State { return e.layout.Decode(row) }

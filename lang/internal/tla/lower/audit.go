package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
)

// A doubt is a condition, over the state and the choices, under which an encoding may be wrong.
type doubt struct {
	when *ir.Expr
	// parts, if there are any, are the ways in which it can hold. They are looked at only if it does.
	parts []doubt
	// check has the interpreter look for the fault. It is nil for a doubt about the steps.
	check func(core.State) error
}

// doubtFaults takes over the evaluator's faults. It keeps them apart, as their union may be a large diagram.
func (e *Encoding) doubtFaults(check func(core.State) error) {
	seen := map[*ir.Expr]bool{}
	for pending := []*ir.Expr{e.ev.Mark()}; len(pending) > 0; {
		fault := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch {
		case seen[fault]:
		case fault.Op == ir.OpOr:
			pending = append(pending, fault.Args...)
		case !e.ev.Given(fault).Contradictory():
			e.doubts = append(e.doubts, doubt{when: fault, check: check})
		}
		seen[fault] = true
	}
}

// doubtEscapes notes the ways in which a step can leave the shapes. A witness of each widens them faster than one of all.
func (e *Encoding) doubtEscapes(taken *ir.Expr, escapes []*ir.Expr) {
	d := doubt{when: e.ev.And(taken, e.ev.Or(escapes...))}
	if len(escapes) > 1 {
		for _, escape := range escapes {
			d.parts = append(d.parts, doubt{when: e.ev.And(taken, escape)})
		}
	}
	e.doubts = append(e.doubts, d)
}

// bundled joins neighbours among many doubts, since each takes a pass over the reachable states.
func (e *Encoding) bundled(doubts []doubt) []doubt {
	const few, bundle = 4, 16
	if len(doubts) <= few {
		return doubts
	}
	var bundles []doubt
	for parts := range slices.Chunk(doubts, bundle) {
		bundles = append(bundles, doubt{when: e.ev.Or(conditionsOf(parts)...), parts: parts})
	}
	return bundles
}

func conditionsOf(doubts []doubt) []*ir.Expr {
	conditions := make([]*ir.Expr, len(doubts))
	for i, d := range doubts {
		conditions[i] = d.when
	}
	return conditions
}

// A Finder returns, for each condition, a reachable state in which it holds for some choices, or nil.
type Finder func(conditions []*ir.Expr) ([][]int64, error)

// Audit reports whether the steps, and all that has been translated since the last audit, are exact.
// If they are not and there is no error, the Learner's next encoding is wider. A fault of the model is a *Fault.
func (e *Encoding) Audit(find Finder) (exact bool, err error) {
	err = term.Try(func() {
		if !e.unsure.IsFalse() && witnesses([]doubt{{when: e.unsure}}, find)[0] != nil {
			term.GiveUp("the initial predicate has no symbolic value in some state")
		}
		var novel []core.State
		exact = true
		for doubts := e.bundled(e.doubts); len(doubts) > 0; {
			var parts []doubt
			for i, row := range witnesses(doubts, find) {
				if row == nil {
					continue
				}
				exact, parts = false, append(parts, doubts[i].parts...)
				if doubts[i].parts == nil {
					novel = append(novel, e.examine(doubts[i], e.Decode(row))...)
				}
			}
			doubts = parts
		}
		if !exact && novel == nil {
			term.GiveUp("an expression has no symbolic value in a state where the interpreter finds one")
		}
		e.learner.wander(novel)
	})
	exact = exact && err == nil
	// The caller drops what it has translated if that is not exact, but it cannot drop the steps.
	e.doubts = slices.DeleteFunc(e.doubts, func(d doubt) bool { return exact || d.check != nil })
	return exact, err
}

func witnesses(doubts []doubt, find Finder) [][]int64 {
	rows, err := find(conditionsOf(doubts))
	if err != nil {
		term.Stop(err)
	}
	return rows
}

// examine has the interpreter look at a reachable state in which a doubt holds.
// It stops at a fault, and otherwise returns the successors that widen the shapes.
func (e *Encoding) examine(d doubt, state core.State) (novel []core.State) {
	l := e.learner
	stop := func(err error) {
		if err != nil {
			stopAt(err, e.ev.And(d.when, e.is(state)))
		}
	}
	if d.check != nil {
		stop(d.check(state))
		return nil
	}
	successors, err := l.successors(state)
	stop(err)
	for _, next := range successors {
		allowed, err := l.allows(state, next)
		stop(err)
		if allowed && l.observe(next, nil) {
			novel = append(novel, next)
		}
	}
	return novel
}

// is returns the condition that holds in just one state.
func (e *Encoding) is(state core.State) *ir.Expr {
	each := make([]*ir.Expr, len(state))
	for i, v := range state {
		each[i] = e.ev.Same(e.state.terms[i], e.ev.Of(v))
	}
	return e.ev.And(each...)
}

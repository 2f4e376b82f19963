package symbolic

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// States returns all states, reachable or not, in which a condition holds.
func (s *Structure) States(condition *ir.Expr) bdd.Func { return s.Translator()(condition) }

// Translator returns a function like States that shares work between its calls.
func (s *Structure) Translator() func(condition *ir.Expr) bdd.Func {
	return s.translator(nil).condition
}

// OnReachable does some work, perhaps several times, with a function that is like States on the reachable states.
func (s *Structure) OnReachable(work func(states func(condition *ir.Expr) bdd.Func)) {
	s.translators().try(func(t *translator) { work(t.condition) })
}

// Possible returns a function that gives the states in which a condition holds for some choices
// that the protocols allow. It is right on the reachable states, and shares work between its calls.
func (s *Structure) Possible() func(condition *ir.Expr) bdd.Func {
	shared := s.translators()
	return func(condition *ir.Expr) (states bdd.Func) {
		shared.try(func(t *translator) {
			c := compiler{translator: t, structure: s, common: s.protocolsBy(t).canAct}
			states = s.yes
			if clusters := c.constrained([]bdd.Func{t.condition(condition)}); len(clusters) > 0 {
				states = s.pipeline(clusters, nil, nil).pre(s.yes)
			}
		})
		return states
	}
}

// Happens returns a function that reports whether a condition is Possible in some reachable state.
func (s *Structure) Happens() func(condition *ir.Expr) bool {
	possible, translate := s.Possible(), s.Translator()
	return func(condition *ir.Expr) bool {
		if s.method == listed {
			if offered, ok := s.listing.offer(condition); ok {
				return offered.Meets(translate(condition))
			}
		}
		return s.Points.Meets(possible(condition))
	}
}

// translators has two that are right on the reachable states. A diagram over all states is
// usually the smaller, but can be huge where the reachable states are few or regular.
type translators struct {
	first, second *translator // the second is nil if there is no choice
	budget        int64
}

func (s *Structure) translators() *translators {
	switch {
	case !s.isExplored || s.Points.IsFalse():
		return &translators{first: s.translator(nil)}
	case s.method == lazy, s.hurried, s.method == listed && s.m.Stressed():
		return &translators{first: s.translatorWithin(s.Points)}
	}
	ts := &translators{s.translator(nil), s.translatorWithin(s.Points), 10*allowance + s.easyWork}
	if s.method == listed {
		// Where diagrams lost the race, those over all states are less likely to be small.
		ts.budget = allowance / 4
	}
	return ts
}

// try does the work with each in turn, under a growing budget. The one that finishes goes first next time.
func (ts *translators) try(work func(*translator)) {
	if ts.second == nil {
		work(ts.first)
		return
	}
	for budget := ts.budget; !ts.first.m.Within(budget, func() { work(ts.first) }); budget *= 2 {
		ts.first, ts.second = ts.second, ts.first
	}
}

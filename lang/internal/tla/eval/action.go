package eval

import (
	"math/bits"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// action compiles e as a search for ways to fill in the target. For each, the code runs
// then, and undoes what it filled in. It stops and returns true as soon as then does.
func (s site) action(e *core.Expr, then test) test {
	s.nesting++
	n := s.needs(e)
	if n.level < core.StateLevel || n.level < core.ActionLevel && s.target != s.now {
		return guard(s.test(e), then)
	}
	if t := s.thunk(e); t != nil && t.def == nil {
		s.scope = t.scope
		return s.action(t.expr, then)
	}
	switch e.Op {
	case core.Call, core.Bound:
		return lazyTest(func() test {
			inner, body := s.expand(e)
			return inner.action(body, then)
		})
	case core.Let:
		return s.action(e.Args[0], then)
	case core.And:
		return s.conjunction(e.Args, then)
	case core.Implies:
		premise, conclusion := s.test(e.Args[0]), s.action(e.Args[1], then)
		return func() bool {
			if premise() {
				return conclusion()
			}
			return then()
		}
	case core.If, core.Case:
		pick, exprs := s.arms(e)
		arms := s.actions(exprs, then)
		return func() bool { return arms[pick()]() }
	case core.Or, core.Exists, core.ForAll:
		return s.branching(e, n, then)
	case core.Equal, core.In, core.SubsetEq:
		return s.assignment(e, then)
	case core.Unchanged:
		return s.keeping(e.Args[0], then)
	case core.BoxAction:
		return junction([]test{s.action(e.Args[0], then), s.keeping(e.Args[1], then)}, true)
	case core.AngleAction:
		return s.action(e.Args[0], guard(s.changes(e.Args[1]), then))
	case core.Compose:
		return s.through(e, func(second site) test { return second.action(e.Args[1], then) })
	}
	return guard(s.test(e), then)
}

func guard(holds, then test) test { return func() bool { return holds() && then() } }

func (s site) actions(exprs []*core.Expr, then test) []test {
	code := make([]test, len(exprs))
	for i, e := range exprs {
		code[i] = s.action(e, then)
	}
	return code
}

func (s site) conjunction(conjuncts []*core.Expr, then test) test {
	for i := len(conjuncts) - 1; i >= 0; i-- {
		s.nesting++
		then = s.action(conjuncts[i], then)
	}
	return then
}

// branching compiles a disjunction or a quantifier. If it has nothing left
// to fill in, it is only a test, and does not find one state many times over.
func (s site) branching(e *core.Expr, n needs, then test) test {
	var branches test
	switch e.Op {
	case core.Or:
		branches = junction(s.actions(e.Args, then), true)
	case core.Exists:
		inner, c := s.inside(e)
		branches = s.each(e.Args[0], c, inner.action(e.Body(), then))
	default:
		branches = s.forAll(e, then)
	}
	target := s.target
	if len(target.own) > 0 {
		return branches
	}
	holds := lazyTest(func() test { return s.test(e) })
	return func() bool {
		if n.variables&^target.assigned == 0 {
			return holds() && then()
		}
		return branches()
	}
}

// each runs body with each element of a set in a cell. An initial predicate
// runs once, so it goes through a filtered set without making it.
func (s site) each(set *core.Expr, c *cell, body test) test {
	if outer, filter := s.meaning(set); filter.Op == core.Filter && s.target == s.now && s.rank == stateRank {
		inner, candidate := outer.inside(filter)
		return outer.each(filter.Args[0], candidate, guard(inner.test(filter.Body()), func() bool {
			s.in.bind(c, candidate.value)
			return body()
		}))
	}
	l := s.loop(set, c)
	return func() bool { return l.until(body, true) }
}

// forAll is a conjunction. Each element has code of its own, since each runs inside the last.
func (s site) forAll(e *core.Expr, then test) test {
	l := s.loop(e.Args[0], nil)
	var elements []value.Value
	var from func(i int) test
	from = func(i int) test {
		inner, c := s.inside(e)
		body := lazyTest(func() test {
			if i > maxUnfolding {
				fail(e.Pos, `an action's \A can range over at most %d elements`, maxUnfolding)
			}
			return inner.action(e.Body(), from(i+1))
		})
		return func() bool {
			if i == len(elements) {
				return then()
			}
			s.in.bind(c, elements[i])
			return body()
		}
	}
	first := from(0)
	return func() bool {
		set := l.domain()
		s.in.at = l.expr.Pos
		elements = set.Elems()
		return first()
	}
}

// slot returns that of the target's variable that e stands for, or -1.
func (s site) slot(e *core.Expr) int {
	s, e = s.meaning(e)
	switch {
	case e.Op == core.Prime:
		return s.primed().slot(e.Args[0])
	case s.now != s.target:
	case e.Op == core.Var:
		return e.Var.Index
	case e.Op == core.Mapped:
		return s.ownSlot(e)
	}
	return -1
}

// assignment compiles x' = e, x' \in S or x' \subseteq S, which is a test if x' has a value already.
func (s site) assignment(e *core.Expr, then test) test {
	slot := s.slot(e.Args[0])
	if slot < 0 {
		return guard(s.test(e), then)
	}
	tested := guard(lazyTest(func() test { return s.test(e) }), then)
	if e.Op == core.Equal {
		return s.unlessAssigned(slot, s.assign(slot, e, s.value(e.Args[1]), then), tested)
	}
	c, set := s.newCell(), e.Args[1]
	if e.Op == core.SubsetEq {
		set = core.New(core.PowerSet, e.Pos, set)
	}
	return s.unlessAssigned(slot, s.each(set, c, s.assign(slot, e, &operand{at: &c.value}, then)), tested)
}

func (s site) unlessAssigned(slot int, assigns, tested test) test {
	target := s.target
	return func() bool {
		if target.get(slot).Valid() {
			return tested()
		}
		return assigns()
	}
}

func (s site) assign(slot int, e *core.Expr, source *operand, then test) test {
	in, target, bit := s.in, s.target, Bit(slot)&^sharedBit
	return func() bool {
		v := source.get()
		if v.Form() != value.Listed {
			in.at = e.Pos
			v = v.Settled()
		}
		in.work++
		target.values[slot] = v
		target.assigned |= bit
		target.version++
		stop := then()
		target.values[slot] = value.Value{}
		target.assigned &^= bit
		target.version++
		return stop
	}
}

// keeping compiles UNCHANGED e.
func (s site) keeping(e *core.Expr, then test) test {
	parts := s.components(e)
	oneByOne := lazyTest(func() test {
		code := then
		for i := len(parts) - 1; i >= 0; i-- {
			p, rest := parts[i], code
			code = guard(p.unchanged(p.expr), rest)
			if slot := p.primed().slot(p.expr); slot >= 0 {
				code = p.unlessAssigned(slot, p.assign(slot, p.expr, p.value(p.expr), rest), code)
			}
		}
		return code
	})
	var kept uint64
	for _, p := range parts {
		if slot := p.primed().slot(p.expr); slot >= 0 && slot < len(s.in.model.Variables) {
			kept |= Bit(slot) &^ sharedBit
		}
	}
	if bits.OnesCount64(kept) != len(parts) || s.target.before != s.now {
		return oneByOne
	}
	target := s.target
	return func() bool {
		if target.assigned&kept != 0 {
			return oneByOne()
		}
		target.keep(kept)
		stop := then()
		target.keep(kept)
		return stop
	}
}

// keep leaves variables unchanged, or undoes that.
func (w *world) keep(variables uint64) {
	w.assigned ^= variables
	w.kept ^= variables
	w.version++
}

// changes compiles the test that a step changes e. A variable that has no value yet is free to change.
func (s site) changes(e *core.Expr) test {
	var free, differs []test
	for _, p := range s.components(e) {
		differs = append(differs, negation(p.unchanged(p.expr)))
		if slot := p.primed().slot(p.expr); slot >= 0 {
			free = append(free, func() bool { return !s.target.get(slot).Valid() })
		}
	}
	return junction(append(free, differs...), true)
}

// attemptStep returns code that searches for the steps of an action to a new state.
func (s site) attemptStep(action *core.Expr, own []*core.Variable, then func(end *world) test) test {
	end := s.in.newWorld(s.now, own)
	s.next, s.target = end, end
	steps := lazyTest(func() test { return s.action(action, then(end)) })
	return func() bool {
		end.load(nil) // a fault may have left values in it
		return steps()
	}
}

func (s site) enabled(e *core.Expr) test {
	return s.attemptStep(e.Args[0], e.Own, func(*world) test { return func() bool { return true } })
}

// through compiles A \cdot B, given how to compile B from the state between them.
func (s site) through(e *core.Expr, second func(site) test) test {
	return s.attemptStep(e.Args[0], nil, func(between *world) test {
		from := s
		from.now = between
		return second(from)
	})
}

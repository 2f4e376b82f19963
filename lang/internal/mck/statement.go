package mck

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
)

// A write gives a variable a value if a condition holds.
type write struct {
	variable    *ir.Var
	when, value *ir.Expr
}

// writes evaluates target := source without doing it.
func (c *compiler) writes(target, source *expr, sc scope) (writes []write) {
	to, from := c.evaluate(target, sc), c.evaluate(source, sc)
	switch {
	case to.typ == nil || from.typ == nil:
		return nil
	case to.places == nil:
		c.fail(sc, target.offset, fmt.Sprintf("%v is not a variable, so it cannot be assigned", phrase{target, sc.bound}))
		return nil
	case to.typ.shape != scalar && !to.typ.accepts(from.typ):
		c.fail(sc, source.offset, fmt.Sprintf("expected %v, but this is %s", to.typ, from.describe()))
		return nil
	}
	sources := []value{from}
	if to.typ.shape != scalar {
		sources = c.scalars(from)
	}
	for i, slot := range c.scalars(to) {
		stored, fits, ok := c.convert(sources[i], slot.typ, sc, source.offset)
		if !ok {
			return nil
		}
		if slot.typ.is(ir.Int) {
			stored = c.Clamp(stored, slot.typ.scalar.Lo, slot.typ.scalar.Hi)
		} else {
			c.forbid(c.Not(fits), sc, source.offset, func() string {
				return fmt.Sprintf("%v is not a value of %v", phrase{source, sc.bound}, slot.typ)
			})
		}
		for _, p := range slot.places {
			writes = append(writes, write{p.variable, p.when, stored})
		}
	}
	return writes
}

// execute runs statements in sequence, symbolically, on c.store.
func (c *compiler) execute(statements []*statement, sc scope) {
	for _, s := range statements {
		c.spendAt(1, sc, s.Pos.Offset)
		switch {
		case s.Block != nil:
			c.execute(s.Block.Statements, sc)
		case s.If != nil:
			c.executeIf(s.If.arms(), sc)
		case s.For != nil:
			c.instances(s.For.Binders.all(), sc, func(inner scope) { c.execute(s.For.Body.Statements, inner) })
		case s.Assign != nil:
			for _, w := range c.writes(s.Assign.Target, s.Assign.Value, sc) {
				c.store.set(w.variable, c.If(w.when, w.value, c.store.get(&c.Builder, w.variable)))
			}
		case !s.Skip:
			c.fail(sc, s.Pos.Offset, "do loops and << >> belong in protocols; this code runs within one step")
		}
	}
}

func (c *compiler) executeIf(arms []*arm, sc scope) {
	guarded, otherwise, _ := c.sortArms(arms, sc, false)
	guards := make([]*ir.Expr, len(guarded))
	for i, a := range guarded {
		guards[i] = c.condition(a.Guard, sc)
	}
	taken := c.oneOf(guards, c.newChoice)
	outer, assumed := c.store, c.assumed
	run := func(body *sequence, when *ir.Expr) *store {
		defer func() { c.store, c.assumed = outer, assumed }()
		c.store = &store{parent: outer}
		if c.assume(when, true); body != nil {
			c.execute(body.Statements, sc)
		}
		return c.store
	}
	var results []*store
	for i, a := range guarded {
		results = append(results, run(a.Body, taken[i]))
	}
	fallback := run(otherwise, c.Not(c.Or(guards...)))
	merged := &store{}
	for _, result := range append(results, fallback) {
		for _, v := range result.assigned {
			if merged.values[v] != nil {
				continue
			}
			c.spend(len(results))
			after := fallback.get(&c.Builder, v)
			for i, alternative := range slices.Backward(results) {
				after = c.If(taken[i], alternative.get(&c.Builder, v), after)
			}
			merged.set(v, after)
		}
	}
	for _, v := range merged.assigned {
		outer.set(v, merged.values[v])
	}
}

// sortArms separates the otherwise and break arms from the guarded ones.
func (c *compiler) sortArms(arms []*arm, sc scope, loop bool) (guarded []*arm, otherwise, exit *sequence) {
	for _, a := range arms {
		isBreak := a.Guard.isName("break") && (loop || c.lookup("break", sc) == nil)
		switch {
		case !isBreak && !a.Guard.isName("otherwise"):
			guarded = append(guarded, a)
		case isBreak && !loop:
			c.fail(sc, a.Guard.offset, "only a do loop can have a break arm")
		case isBreak && exit == nil:
			exit = a.Body
		case !isBreak && otherwise == nil:
			otherwise = a.Body
		default:
			c.fail(sc, a.Guard.offset, "there is already an arm with "+a.Guard.text)
		}
	}
	return guarded, otherwise, exit
}

// oneOf returns exclusive conditions that pick one true guard, if there is any.
// A choice names the guard that is preferred, and if that is false the first true
// one is picked. So every value of the choice is allowed, and where the guards
// exclude each other the result does not depend on it.
func (c *compiler) oneOf(guards []*ir.Expr, choose func(alternatives int) *ir.Expr) []*ir.Expr {
	var open []int
	for i, guard := range guards {
		if !guard.IsFalse() {
			open = append(open, i)
		}
	}
	taken := slices.Clone(guards)
	if len(open) <= 1 {
		return taken
	}
	choice := choose(len(open))
	preferred := make([]*ir.Expr, len(open))
	for n, i := range open {
		preferred[n] = c.And(c.Equal(choice, c.Const(int64(n))), guards[i])
	}
	undecided := c.Not(c.Or(preferred...))
	for n, i := range open {
		taken[i] = c.Or(preferred[n], c.And(undecided, guards[i]))
		undecided = c.And(undecided, c.Not(guards[i]))
	}
	return taken
}

func (c *compiler) newChoice(alternatives int) *ir.Expr {
	choices := &c.system.Choices
	if len(*choices) >= ir.MaxStateBits {
		c.exceed("one step makes over %d choices", ir.MaxStateBits)
	}
	*choices = append(*choices, &ir.Var{
		Name: fmt.Sprint("choice ", len(*choices)), Type: ir.Type{Kind: ir.Int, Hi: int64(alternatives - 1)},
		Index: len(*choices), Choice: true,
	})
	return c.Var((*choices)[len(*choices)-1])
}

package mck

import (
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
	if to.typ == nil || from.typ == nil {
		return nil
	}
	if !to.isAssignable() {
		c.failf(sc, target.offset, "%v is not a variable, so it cannot be assigned", phrase{target, sc.bound})
		return nil
	}
	contents := c.fit(from, to.typ, source, sc)
	if contents == nil {
		return nil
	}
	for i, slot := range c.scalars(to) {
		for _, p := range slot.places {
			writes = append(writes, write{p.variable, p.when, contents[i]})
		}
	}
	return writes
}

// execute runs statements in sequence, symbolically, on c.store.
func (c *compiler) execute(statements []*statement, sc scope) {
	var temporaries []*ir.Var
	for _, s := range statements {
		c.spendAt(1, sc, s.Pos.Offset)
		switch {
		case s.Block != nil:
			c.execute(s.Block.Statements, sc)
		case s.If != nil:
			c.executeIf(s.If.arms(), sc)
		case s.For != nil:
			c.instances(s.For.Binders.all(), sc, func(inner scope) { c.execute(s.For.Body.Statements, inner) })
		case s.Let != nil && s.Let.Body != nil:
			c.execute([]*statement{s.Let.Body}, c.bindValues(s.Let, sc))
		case s.Let != nil:
			sc = c.bindValues(s.Let, sc)
		case s.Var != nil:
			var declared []*ir.Var
			sc, declared = c.declareTemporaries(s.Var, sc)
			temporaries = append(temporaries, declared...)
		case s.Assign != nil:
			for _, w := range c.writes(s.Assign.Target, s.Assign.Value, sc) {
				c.store.set(w.variable, c.If(w.when, w.value, c.stored(w.variable)))
			}
		case !s.Skip:
			c.fail(sc, s.Pos.Offset, "do loops and << >> belong in protocols; this code runs within one step")
		}
	}
	c.store.forget(temporaries)
}

// bindValues gives the names of a let statement the values that their expressions have now.
func (c *compiler) bindValues(l *let, sc scope) scope {
	for _, equation := range l.Names.list {
		sc = sc.bind(equation.name, c.snapshot(c.evaluate(equation.domain, sc)))
	}
	return sc
}

// declareTemporaries returns the scope that has them, and their variables.
func (c *compiler) declareTemporaries(d *temporaries, sc scope) (inner scope, declared []*ir.Var) {
	t := c.storableType(d.Type, sc)
	var contents []*ir.Expr
	switch {
	case t == nil:
	case t.bits() > ir.MaxStateBits:
		c.failf(sc, d.Type.Pos.Offset, "this temporary has over %d bits, which is the limit", ir.MaxStateBits)
	case d.Value == nil:
		contents = c.blank(t)
	default:
		contents = c.fit(c.evaluate(d.Value, sc), t, d.Value, sc)
	}
	for _, n := range d.Names {
		if contents == nil {
			sc = sc.bind(n.Text, value{})
			continue
		}
		storage := c.newTemporary(t)
		for i, v := range storage.variables() {
			c.store.set(v, contents[i])
			declared = append(declared, v)
		}
		sc = sc.bind(n.Text, c.readCell(t, storage))
	}
	return sc, declared
}

func (c *compiler) executeIf(arms []*arm, sc scope) {
	guarded, otherwise, _ := c.sortArms(arms, sc, false)
	guards := make([]*ir.Expr, len(guarded))
	for i, a := range guarded {
		guards[i] = c.condition(a.Guard, sc)
	}
	taken := c.oneOf(guards, c.newChoice)
	results := make([]*store, len(guarded))
	for i, a := range guarded {
		results[i] = c.executeArm(a.Body, taken[i], sc)
	}
	fallback := c.executeArm(otherwise, c.Not(c.Or(guards...)), sc)
	merged := &store{}
	for _, result := range append(results, fallback) {
		for _, u := range result.updates() {
			if merged.values[u.Var] != nil {
				continue
			}
			c.spend(len(results))
			after := fallback.get(&c.Builder, u.Var)
			for i, alternative := range slices.Backward(results) {
				after = c.If(taken[i], alternative.get(&c.Builder, u.Var), after)
			}
			merged.set(u.Var, after)
		}
	}
	for _, u := range merged.updates() {
		c.store.set(u.Var, u.Value)
	}
}

// executeArm returns what an arm, which may be nil, would assign.
func (c *compiler) executeArm(body *sequence, taken *ir.Expr, sc scope) *store {
	result := &store{parent: c.store}
	if body == nil {
		return result
	}
	defer c.restore(c.assumed)
	c.assume(taken, true)
	c.store = result
	c.execute(body.Statements, sc)
	c.store = result.parent
	return result
}

// sortArms separates the otherwise and break arms from the guarded ones.
func (c *compiler) sortArms(arms []*arm, sc scope, loop bool) (guarded []*arm, otherwise, exit *sequence) {
	for _, a := range arms {
		isVariable := c.lookup("break", sc) != nil || sc.bound.find("break") != nil
		isBreak := a.Guard.isName("break") && (loop || !isVariable)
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
	// The choice comes last in each condition, so that a listing tries its values only where they matter.
	if len(open) == 2 {
		first, second := open[0], open[1]
		prefersFirst := c.Equal(choice, c.Const(0)) // a protocol's choice may have more than two values
		taken[first] = c.And(guards[first], c.Or(c.Not(guards[second]), prefersFirst))
		taken[second] = c.And(guards[second], c.Or(c.Not(guards[first]), c.Not(prefersFirst)))
		return taken
	}
	preferred := make([]*ir.Expr, len(open))
	for n, i := range open {
		preferred[n] = c.And(guards[i], c.Equal(choice, c.Const(int64(n))))
	}
	undecided := c.Not(c.Or(preferred...))
	for n, i := range open {
		taken[i] = c.Or(preferred[n], c.And(undecided, guards[i]))
		undecided = c.And(undecided, c.Not(guards[i]))
	}
	return taken
}

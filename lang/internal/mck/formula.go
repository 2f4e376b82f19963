package mck

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
)

// A lowered formula also has its meaning as a condition, unless it has modal operators.
type lowered struct {
	*ir.Formula
	condition *ir.Expr
}

// formula lowers e, keeping its Boolean structure so that evidence can point into it.
func (c *compiler) formula(e *expr, sc scope) lowered {
	const costOfFormula = 3
	c.spendAt(costOfFormula, sc, e.offset)
	c.descend(e, sc)
	defer c.ascend()
	if !c.inFormula {
		c.inFormula = true
		defer func() { c.inFormula = false }()
	}
	e = e.withoutParens()
	f := &ir.Formula{Pos: sc.source.At(e.offset), Text: phrase{e, sc.bound}}
	switch {
	case e.kind == notExpr:
		return c.negation(f, c.formula(e.args[0], sc))
	case e.isInfix(`/\`, `\/`, "=>", "<=>"):
		return c.connective(f, e.text, c.operands(e, sc))
	case e.isInfix("xor") && c.survey(e, sc, nil).modal:
		return c.exclusive(f, c.operands(e, sc))
	case e.kind == quantifierExpr && e.text != "Count":
		var instances []lowered
		c.instances(e.binders, sc, func(inner scope) { instances = append(instances, c.formula(e.args[0], inner)) })
		return c.connective(f, e.text, instances)
	case e.isModal():
		return lowered{Formula: c.modal(f, e, sc)}
	}
	if name, args := e.callee(); name != nil {
		if b := sc.bound.find(name.text); b.isFormula() && e == name {
			if b.set != nil {
				f.Op, f.Variable = ir.Recur, b.set
				return lowered{Formula: f}
			}
			return c.expandArgument(b, true).formula
		}
		if s := c.lookup(name.text, sc); s != nil && s.define != nil {
			if has := c.survey(e, sc, nil); has.modal || has.implication {
				defer c.nest(sc, e.offset)()
				if inner, ok := c.enter(s.define, name, args, sc); ok {
					return c.expandMacro(s.define, inner, true).formula
				}
			}
		}
	}
	return atom(f, c.condition(e, sc))
}

func atom(f *ir.Formula, condition *ir.Expr) lowered {
	f.Op, f.Atom, f.Args = ir.Atom, condition, nil
	return lowered{f, condition}
}

func (c *compiler) operands(e *expr, sc scope) []lowered {
	defer c.restore(c.assumed)
	operands := make([]lowered, len(e.args))
	for i, arg := range e.args {
		if operands[i] = c.formula(arg, sc); operands[i].condition != nil && e.isInfix(`/\`, `\/`, "=>") {
			c.assume(operands[i].condition, e.text != `\/`)
		}
	}
	return operands
}

func (c *compiler) negation(f *ir.Formula, operand lowered) lowered {
	f.Op, f.Args = ir.Not, []*ir.Formula{operand.Formula}
	if operand.condition == nil {
		return lowered{Formula: f}
	}
	return lowered{f, c.Not(operand.condition)}
}

var connectives = map[string]ir.Connective{
	`/\`: ir.And, "Forall": ir.And, `\/`: ir.Or, "Exists": ir.Or, "=>": ir.Implies, "<=>": ir.Iff,
}

func (c *compiler) connective(f *ir.Formula, operator string, operands []lowered) lowered {
	f.Op = connectives[operator]
	// A constant premise, such as i /= j, only picks instances. It is not vacuity.
	if f.Op == ir.Implies && operands[0].condition != nil && operands[0].condition.IsConst() {
		if operands[0].condition.IsTrue() {
			return operands[1]
		}
		return atom(f, c.Bool(true))
	}
	conditions := make([]*ir.Expr, len(operands))
	for i, operand := range operands {
		f.Args, conditions[i] = append(f.Args, operand.Formula), operand.condition
	}
	if slices.Contains(conditions, nil) {
		return lowered{Formula: f}
	}
	return lowered{f, c.connect(operator, conditions)}
}

func (c *compiler) exclusive(f *ir.Formula, operands []lowered) lowered {
	if len(operands) == 1 {
		return operands[0]
	}
	like := func() *ir.Formula { return &ir.Formula{Pos: f.Pos} }
	left, right := c.exclusive(like(), operands[:len(operands)/2]), c.exclusive(like(), operands[len(operands)/2:])
	return c.connective(f, "<=>", []lowered{left, c.negation(like(), right)})
}

var strategicOperators = map[ir.Connective]ir.Connective{
	ir.Next: ir.CanX, ir.Finally: ir.CanF, ir.Globally: ir.CanG, ir.Until: ir.CanU,
}

func (c *compiler) modal(f *ir.Formula, e *expr, sc scope) *ir.Formula {
	// What holds here says nothing about other states, unless it is never so.
	defer c.restore(c.assumed)
	if !c.assumed.isImpossible() {
		c.assumed = nil
	}
	if e.kind == fixpointExpr {
		return c.fixpoint(f, e, sc)
	}
	for _, arg := range e.args {
		f.Args = append(f.Args, c.formula(arg, sc).Formula)
	}
	switch e.kind {
	case infixExpr:
		f.Op = ir.Until
	case knowledgeExpr:
		f.Op = knowledgeOperators[e.text]
		c.group(f, e, sc)
		if len(f.Agents) == 0 {
			c.fail(sc, e.offset, e.text+" needs at least one agent")
		} else if f.Op == ir.Knows && len(f.Agents) > 1 {
			c.fail(sc, e.offset, "Knows is about one agent; for a group write EK, DK or CK")
		}
	case strategyExpr:
		path := f.Args[0]
		f.Op, f.Args = strategicOperators[path.Op], path.Args
		c.group(f, e, sc)
		if !path.Op.IsLinear() || slices.ContainsFunc(path.Args, (*ir.Formula).IsPath) {
			c.fail(sc, e.args[0].offset, "a strategy's goal is X f, F f, G f or (f U g), where f and g are about states")
		}
	default:
		f.Op = temporalOperators[e.text]
		if e.count != nil {
			return c.repeat(f, e, sc)
		}
	}
	return f.Normalize()
}

// repeat turns X^n f into n operators.
func (c *compiler) repeat(f *ir.Formula, e *expr, sc scope) *ir.Formula {
	count, ok := c.integerConstant(e.count, sc)
	if ok && (count < 0 || count > ir.MaxNesting) {
		c.fail(sc, e.count.offset, fmt.Sprintf("%s can repeat from 0 to %d times", e.text, ir.MaxNesting))
		count = 0
	}
	c.spend(16 * int(max(0, min(count, ir.MaxNesting))))
	inner := f.Args[0]
	for n := int64(1); ok && n <= count; n++ {
		shown := *e
		if shown.count = (&expr{kind: numberExpr, text: fmt.Sprint(n)}); n == 1 {
			shown.count = nil
		}
		op := f.Op
		if f.Args[0].IsPath() {
			op = ir.Next // AX^2 F p is A (X X F p)
		}
		inner = &ir.Formula{Op: op, Args: []*ir.Formula{inner}, Pos: f.Pos, Text: phrase{&shown, sc.bound}}
	}
	if inner.IsPath() && f.Op != ir.Next {
		f.Op, f.Args = temporalOperators[e.text[:1]], []*ir.Formula{inner}
		return f
	}
	return inner
}

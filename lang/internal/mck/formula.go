package mck

import (
	"slices"
	"strconv"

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
	f := newFormula(e, sc)
	switch {
	case e.kind == notExpr:
		return c.negation(f, c.formula(e.args[0], sc))
	case e.isInfix(`/\`, `\/`, "=>", "<=>"):
		return c.connective(f, e.text, c.operands(e, sc))
	case e.isInfix("xor") && c.survey(e, sc, nil).modal:
		return c.exclusive(e, c.operands(e, sc), sc)
	case e.isLogicalQuantifier():
		var instances []lowered
		c.instances(e.binders, sc, func(inner scope) { instances = append(instances, c.formula(e.args[0], inner)) })
		return c.connective(f, e.text, instances)
	case e.kind == letExpr:
		inner, ok := c.enterLet(e, sc)
		if !ok {
			return atom(f, c.Bool(true))
		}
		return c.formula(e.args[0], inner)
	case e.isModal():
		return lowered{Formula: c.modal(f, e, sc)}
	}
	return c.reference(f, e, sc)
}

func newFormula(e *expr, sc scope) *ir.Formula {
	return &ir.Formula{Pos: sc.source.At(e.offset), Text: phrase{e, sc.bound}}
}

// reference lowers e into f as an atom, unless it names a formula whose structure matters.
func (c *compiler) reference(f *ir.Formula, e *expr, sc scope) lowered {
	b := sc.bound.find(e.text)
	if e.kind == nameExpr && b.isFormula() {
		if b.set == nil {
			return c.expandArgument(b, true).formula
		}
		f.Op, f.Variable = ir.Recur, b.set
		return lowered{Formula: f}
	}
	m := c.macroOf(e, sc)
	if m == nil {
		return atom(f, c.condition(e, sc))
	}
	has := c.survey(e, sc, nil)
	if !has.modal && !has.implication {
		return atom(f, c.condition(e, sc))
	}
	defer c.nest(sc, e.offset)()
	name, args := e.callee()
	inner, ok := c.enter(m, name, args, sc)
	if !ok {
		return atom(f, c.Bool(true))
	}
	return c.expandMacro(m, inner, true).formula
}

func atom(f *ir.Formula, condition *ir.Expr) lowered {
	f.Op, f.Atom, f.Args = ir.Atom, condition, nil
	return lowered{f, condition}
}

func (c *compiler) operands(e *expr, sc scope) []lowered {
	defer c.restore(c.assumed)
	operands := make([]lowered, len(e.args))
	for i, arg := range e.args {
		operands[i] = c.formula(arg, sc)
		if operands[i].condition != nil && e.isInfix(`/\`, `\/`, "=>") {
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
		f.Args = append(f.Args, operand.Formula)
		conditions[i] = operand.condition
	}
	if slices.Contains(conditions, nil) {
		return lowered{Formula: f}
	}
	return lowered{f, c.connect(operator, conditions)}
}

// exclusive lowers the chain of xor e, as a balanced tree.
func (c *compiler) exclusive(e *expr, operands []lowered, sc scope) lowered {
	if len(operands) == 1 {
		return operands[0]
	}
	half := len(operands) / 2
	first, second := e.derive("xor", e.args[:half]...), e.derive("xor", e.args[half:]...)
	left := c.exclusive(first, operands[:half], sc)
	right := c.exclusive(second, operands[half:], sc)
	notRight := c.negation(newFormula(e.derive("neg", second), sc), right)
	return c.connective(newFormula(e, sc), "<=>", []lowered{left, notRight})
}

// leadsTo lowers p ~> q into f, as G (p => F q).
func (c *compiler) leadsTo(f *ir.Formula, e *expr, p, q lowered, sc scope) *ir.Formula {
	later := e.derive("F", e.args[1])
	eventually := newFormula(later, sc)
	eventually.Op, eventually.Args = ir.Finally, []*ir.Formula{q.Formula}
	response := newFormula(e.derive("=>", e.args[0], later), sc)
	f.Op = ir.Globally
	f.Args = []*ir.Formula{c.connective(response, "=>", []lowered{p, {Formula: eventually}}).Formula}
	return f
}

// weakUntil lowers p W q into f, as neg (neg q U (neg p /\ neg q)). Under A or E that is CTL.
func (c *compiler) weakUntil(f *ir.Formula, e *expr, p, q lowered, sc scope) *ir.Formula {
	notPText, notQText := e.derive("neg", e.args[0]), e.derive("neg", e.args[1])
	neitherText := e.derive(`/\`, notPText, notQText)
	notP := c.negation(newFormula(notPText, sc), p)
	notQ := c.negation(newFormula(notQText, sc), q)
	neither := c.connective(newFormula(neitherText, sc), `/\`, []lowered{notP, notQ})
	givesUp := newFormula(e.derive("U", notQText, neitherText), sc)
	givesUp.Op, givesUp.Args = ir.Until, []*ir.Formula{notQ.Formula, neither.Formula}
	f.Op, f.Args = ir.Not, []*ir.Formula{givesUp}
	return f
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
	operands := c.operands(e, sc)
	for _, operand := range operands {
		f.Args = append(f.Args, operand.Formula)
	}
	switch {
	case e.isInfix("~>"):
		return c.leadsTo(f, e, operands[0], operands[1], sc)
	case e.isInfix("W"):
		return c.weakUntil(f, e, operands[0], operands[1], sc)
	case e.isInfix("U"):
		f.Op = ir.Until
	case e.kind == knowledgeExpr:
		c.knowledge(f, e, sc)
	case e.kind == strategyExpr:
		c.strategy(f, e, sc)
	case e.count != nil:
		return c.repeat(f, e, sc)
	default:
		f.Op = temporalOperators[e.text]
	}
	return f.Normalize()
}

func (c *compiler) knowledge(f *ir.Formula, e *expr, sc scope) {
	f.Op = knowledgeOperators[e.text]
	c.group(f, e, sc)
	switch {
	case len(f.Agents) == 0:
		c.fail(sc, e.offset, e.text+" needs at least one agent")
	case f.Op == ir.Knows && len(f.Agents) > 1:
		c.fail(sc, e.offset, "Knows is about one agent; for a group write EK, DK or CK")
	}
}

func (c *compiler) strategy(f *ir.Formula, e *expr, sc scope) {
	path := f.Args[0]
	f.Op, f.Args = strategicOperators[path.Op], slices.Clone(path.Args)
	c.group(f, e, sc)
	if !path.Op.IsLinear() || slices.ContainsFunc(path.Args, (*ir.Formula).IsPath) {
		c.fail(sc, e.args[0].offset, "a strategy's goal is X f, F f, G f or (f U g), where f and g are about states")
	}
}

// repeat turns X^n f into n operators.
func (c *compiler) repeat(f *ir.Formula, e *expr, sc scope) *ir.Formula {
	inner := f.Args[0]
	count, ok := c.integerConstant(e.count, sc)
	if !ok {
		return inner
	}
	if count < 0 || count > ir.MaxNesting {
		c.failf(sc, e.count.offset, "%s can repeat from 0 to %d times", e.text, ir.MaxNesting)
		return inner
	}
	const costOfRepeat = 16
	c.spend(costOfRepeat * int(count))
	op := temporalOperators[e.text]
	quantifies := op != ir.Next && inner.IsPath() // AX^2 F p is A (X X F p)
	if quantifies {
		op = ir.Next
	}
	for n := int64(1); n <= count; n++ {
		shown := *e
		shown.count = nil
		if n > 1 {
			shown.count = &expr{kind: numberExpr, text: strconv.FormatInt(n, 10)}
		}
		inner = &ir.Formula{Op: op, Args: []*ir.Formula{inner}, Pos: f.Pos, Text: phrase{&shown, sc.bound}}
	}
	if !quantifies {
		return inner
	}
	f.Op, f.Args = temporalOperators[e.text[:1]], []*ir.Formula{inner}
	return f
}

package ispl

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// An excerpt is a piece of the source, which prints on one line without comments.
type excerpt string

func (x excerpt) String() string {
	var words []string
	for line := range strings.Lines(string(x)) {
		code, _, _ := strings.Cut(line, "--")
		words = append(words, strings.Fields(code)...)
	}
	return strings.Join(words, " ")
}

func (c *compiler) text(e *expr) excerpt { return excerpt(c.source.Text[e.start:e.end]) }

func (c *compiler) spec(f *formula) *ir.Spec {
	// The spec's text keeps the LTL or CTL* before it.
	whole := *c.formula(f.expr).AsState()
	whole.Text = excerpt(c.source.Text[f.offset:f.endOffset])
	spec := &ir.Spec{Pos: c.source.At(f.offset), Formula: &whole}
	if f.widened != nil {
		const format = "as in MCMAS, the temporal operator before `%s` covers all of that; " +
			"add parentheses to say otherwise"
		spec.Notes = []string{fmt.Sprintf(format, c.text(f.widened))}
	}
	return spec
}

var (
	connectives = map[string]ir.Connective{
		"!": ir.Not, "and": ir.And, "or": ir.Or, "->": ir.Implies, "<->": ir.Iff, "U": ir.Until,
	}
	strategies = map[string]ir.Connective{"X": ir.CanX, "F": ir.CanF, "G": ir.CanG, "U": ir.CanU}
	untils     = map[ir.Connective]ir.Connective{ir.AllPaths: ir.AU, ir.SomePath: ir.EU}
)

func (c *compiler) formula(e *expr) *ir.Formula {
	f := &ir.Formula{Pos: c.source.At(e.start), Text: c.text(e)}
	switch e.kind {
	case modalExpr:
		f.Op = modalOperators[e.text]
		if len(e.args) == 2 {
			f.Op = untils[f.Op]
		}
	case strategyExpr:
		f.Op = strategies[e.text]
	case prefixExpr, infixExpr:
		f.Op = connectives[e.text]
	}
	if f.Op == ir.Atom {
		f.Atom = c.atom(e)
		return f
	}
	for _, arg := range e.args {
		f.Args = append(f.Args, c.formula(arg))
	}
	switch {
	case isQuantifier(f) && !f.Args[0].IsPath() && quantifies(f.Args[0]):
		// Here MCMAS asks for an infinite run, as it does below a path operator.
		never, now := &ir.Formula{Op: ir.Or}, f.Args[0]
		f.Args[0] = &ir.Formula{Op: ir.Until, Args: []*ir.Formula{never, now}, Pos: f.Pos, Text: now.Text}
	case f.Op == ir.Knows || f.Op == ir.Obliged:
		if a := c.agent(e.owner); a != nil {
			f.Agents = []*ir.Agent{a.Agent}
		}
	case e.owner != nil:
		f.Agents = c.groups[e.owner.text]
		if f.Agents == nil {
			c.fail(e.owner.offset, "unknown group "+e.owner.text+ir.Suggest(e.owner.text, maps.Keys(c.groups)))
		}
	}
	if f.Op.IsStrategic() && slices.ContainsFunc(f.Args, (*ir.Formula).IsPath) {
		c.fail(e.start, "a strategy's goal is X f, F f, G f or (f U g), where f and g are about states")
	}
	return f.Normalize()
}

func isQuantifier(f *ir.Formula) bool { return f.Op == ir.AllPaths || f.Op == ir.SomePath }

func quantifies(f *ir.Formula) bool {
	return isQuantifier(f) || f.Op.IsBoolean() && slices.ContainsFunc(f.Args, quantifies)
}

// atom also takes the conditions that MCMAS allows only under Evaluation.
func (c *compiler) atom(e *expr) *ir.Expr {
	switch {
	case e.kind != nameExpr || e.owner == nil && (e.text == "true" || e.text == "false"):
	case e.owner == nil:
		if c.propositions[e.text] != nil {
			return c.propositions[e.text]
		}
		c.fail(e.start, "unknown proposition "+e.text+ir.Suggest(e.text, maps.Keys(c.propositions)))
	case e.text == "RedStates" || e.text == "GreenStates":
		if a := c.agent(e.owner); a != nil {
			return c.Equal(a.Red, c.Bool(e.text == "RedStates"))
		}
	}
	return c.condition(e, scope{})
}

// ParseSpec implements ir.Syntax.
func (c *compiler) ParseSpec(source *ir.Source) (spec *ir.Spec, err error) {
	c.source, c.errs = source, nil
	f := parseFormula(source, &c.errs)
	if len(c.errs) == 0 {
		spec = c.spec(f)
	}
	return spec, c.errs.Err()
}

// Notation implements ir.Syntax.
func (c *compiler) Notation() ir.Notation {
	return ir.Notation{True: "true", False: "false", Not: "!", And: "and", Or: "or", Equal: "=", NotEqual: "<>"}
}

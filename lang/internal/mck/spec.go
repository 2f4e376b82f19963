package mck

import (
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

var specKeyword = regex.Lazy(`^spec_(obs|clk|spr)(_\w+)?$`)

// equationWords are those that may start a declaration with = after them.
var equationWords = []string{
	"spec_obs", "spec_clk", "spec_spr", "spec_obs_ctl", "spec_obs_ltl", "spec_spr_xn", "spec_clk_xn",
	"init_cond", "fairness", "KBP_semantics",
}

func (c *compiler) declareSpec(d *specDecl, sc scope) {
	keyword := specKeyword().FindStringSubmatch(d.Keyword.Text)
	if keyword == nil {
		advice := ir.Suggest(d.Keyword.Text, slices.Values(equationWords))
		if advice == "" {
			advice = "; a spec starts with spec_obs, spec_clk or spec_spr, and a constant with const"
		}
		c.fail(sc, d.Keyword.Pos.Offset, "unknown declaration "+d.Keyword.Text+advice)
		return
	}
	spec := c.spec(d.Formula, sc)
	spec.Pos = sc.source.At(d.Keyword.Pos.Offset)
	spec.View, _ = ir.ParseView(keyword[1])
	spec.Name = strconv.Itoa(len(c.system.Specs) + 1)
	if d.Name != nil {
		spec.Name = d.Name.unquoted()
	}
	spec.ExpectFails = d.ExpectFails
	if d.OnlyWhen != nil {
		expected := c.condition(d.OnlyWhen, sc)
		spec.ExpectFails = expected.IsTrue()
		if !expected.IsConst() {
			c.failVarying(d.OnlyWhen, sc)
		}
	}
	if strings.Contains(keyword[2], "bmc") {
		// A number that is too large for an int becomes the largest.
		spec.Bound, _ = strconv.Atoi(d.Bound)
		spec.Notes = append(spec.Notes, "the bound does not limit the check: holds is about runs of every length")
	}
	c.system.Specs = append(c.system.Specs, spec)
}

func (c *compiler) spec(e *expr, sc scope) *ir.Spec {
	defer func(outer []hazard) { c.hazards = outer }(c.hazards)
	spec := &ir.Spec{Pos: sc.source.At(e.offset)}
	if wide := c.widenLeadingOperators(e, sc); wide != nil {
		spec.Tight = c.formula(e, sc).AsState()
		spec.Reading = abridge(phrase{expr: wide}.String())
		e = wide
	}
	c.hazards = nil
	spec.Formula = c.formula(e, sc).AsState()
	spec.Hazards = c.takeHazards()
	return spec
}

// widenLeadingOperators applies the leading-operator rule: temporal operators at
// the start of a formula that has no others cover all of it. It returns nil if
// the rule changes nothing.
func (c *compiler) widenLeadingOperators(e *expr, sc scope) *expr {
	spine, leading, first := e.leftEdge()
	if len(spine) == 0 || len(leading) == 0 || c.survey(e, sc, nil).temporal != len(leading) {
		return nil
	}
	return first.graft(spine).inParens().graft(leading)
}

// abridge drops the middle of a long reading, since its ends show the brackets.
func abridge(text string) string {
	const kept = 30
	runes := []rune(text)
	if len(runes) <= 2*kept+10 {
		return text
	}
	head, tail := string(runes[:kept]), string(runes[len(runes)-kept:])
	return head[:max(0, strings.LastIndexByte(head, ' '))] + " ... " + tail[strings.IndexByte(tail, ' ')+1:]
}

// ParseSpec implements ir.Syntax.
func (c *compiler) ParseSpec(source *ir.Source) (spec *ir.Spec, err error) {
	c.errs, c.assumed = nil, nil
	c.spent, c.nested, c.depth = 0, 0, 0
	err = c.guard(func() {
		e := c.parseFormula(source)
		if len(c.errs) == 0 {
			spec = c.spec(e, scope{source: source})
		}
	})
	if err != nil {
		clear(c.expansions) // one that failed would not say why again
		return nil, err
	}
	return spec, nil
}

// Notation implements ir.Syntax.
func (c *compiler) Notation() ir.Notation {
	return ir.Notation{
		True: "True", False: "False",
		Not: "neg ", And: `/\`, Or: `\/`, Equal: "==", NotEqual: "/=",
		BareBooleans: true,
	}
}

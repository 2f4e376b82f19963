package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A calculus writes a script's formulas with fixpoints and with groups that depend on the state.
type calculus struct {
	logic
	agents    []string
	timed     bool     // no variable lies below a temporal operator
	even, odd []string // the variables in scope, by the number of negations since their fixpoints
	binders   int
}

// fixpointSpecs returns specs of those kinds for each view.
func fixpointSpecs(l logic, agents []string) string {
	free := calculus{logic: l, agents: agents}
	timed, alone := free, free
	timed.timed = true
	alone.agents = agents[:1]
	return fmt.Sprintf("spec_obs = %s\nspec_obs = AG %s\nspec_clk = %s\nspec_spr = AX %s\nspec_spr = %s\n",
		free.fixpoint(3), free.formula(3), free.fixpoint(2), timed.formula(3), alone.fixpoint(2))
}

func (c calculus) fixpoint(depth int) string {
	c.binders++
	name := fmt.Sprint("Z", c.binders)
	c.even = append(slices.Clip(c.even), name)
	body := fmt.Sprintf("%s %s %s", c.formula(depth-1), c.pick(`/\`, `\/`), c.modal(depth))
	return fmt.Sprintf("(%s %s (%s))", c.pick("gfp", "lfp"), name, body)
}

func (c calculus) formula(depth int) string {
	switch roll := c.IntN(100); {
	case depth <= 0 && len(c.even) > 0 && roll < 70:
		return c.pick(c.even...)
	case depth <= 0:
		return c.atom()
	case roll < 10:
		c.even, c.odd = c.odd, c.even
		return fmt.Sprintf("(neg %s)", c.formula(depth))
	case roll < 35:
		return fmt.Sprintf("(%s %s %s)", c.formula(depth-1), c.pick(`/\`, `\/`), c.formula(depth-1))
	case roll < 55:
		return c.fixpoint(depth - 1)
	}
	return c.modal(depth)
}

func (c calculus) modal(depth int) string {
	operator := c.pick("EX", "AX", "EX", "AX", "AF", "EF", "EG", "AG", "E G F")
	switch roll := c.IntN(100); {
	case roll < 15:
		operator = "Knows " + c.pick(c.agents...)
	case roll < 55 || c.timed:
		operator = c.pick("EK ", "CK ") + c.changingGroup()
	}
	return fmt.Sprintf("(%s (%s))", operator, c.formula(depth-1))
}

func (c calculus) changingGroup() string {
	members := c.some(c.agents)
	for i := range members {
		if c.chance(75) {
			members[i] += " if " + c.atom()
		}
	}
	return "{" + strings.Join(members, ", ") + "}"
}

package mck

import "ctlk/internal/ir"

// An assumption is one of the conditions under which evaluation got to where it
// is. Their conjunction is built only if a hazard needs it. The nil assumption always holds.
type assumption struct {
	outer     *assumption
	condition *ir.Expr
	value     bool
	all       *ir.Expr

	varies, impossible bool
	// relative marks those in a shared expansion, to which each use adds its own.
	relative bool
}

func (a *assumption) isCertain() bool { return a == nil || !a.varies && !a.impossible }

// isImpossible reports whether constants rule out the text that is being evaluated.
func (a *assumption) isImpossible() bool { return a != nil && a.impossible }

func (c *compiler) assume(condition *ir.Expr, value bool) {
	var a assumption
	if c.assumed != nil {
		a = *c.assumed
	}
	switch {
	case !condition.IsConst():
		a.varies = true
	case condition.IsTrue() != value:
		a.impossible = true
	}
	a.outer, a.condition, a.value, a.all = c.assumed, condition, value, nil
	c.assumed = &a
}

func (c *compiler) restore(a *assumption) { c.assumed = a }

func (c *compiler) conjoin(a *assumption) *ir.Expr {
	var pending []*assumption
	for ; a != nil && a.all == nil; a = a.outer {
		pending = append(pending, a)
	}
	all := c.Bool(true)
	if a != nil {
		all = a.all
	}
	for i := len(pending) - 1; i >= 0; i-- {
		all = c.And(all, c.Equal(pending[i].condition, c.Bool(pending[i].value)))
		pending[i].all = all
	}
	return all
}

// A mistake is what a hazard reports.
type mistake struct {
	ir.Diagnostic
	fatal bool
}

// A hazard is a mistake that is made in the states where a condition holds.
type hazard struct {
	mistake
	when      *ir.Expr
	relative  bool // as for the assumptions that it was found under
	initially bool
}

// forbid makes it an error for evaluation to get here while a condition holds.
func (c *compiler) forbid(condition *ir.Expr, sc scope, offset int, message func() string) {
	c.watch(condition, true, sc.source.At(offset), message)
}

// watch records a hazard. It spells the message only if the hazard can occur.
func (c *compiler) watch(condition *ir.Expr, fatal bool, pos ir.Pos, message func() string) {
	if !condition.IsFalse() && !c.assumed.isImpossible() {
		c.record(mistake{ir.Diagnostic{Pos: pos, Message: message()}, fatal}, condition, c.assumed)
	}
}

// record reports an error that is certain. Of any other, only the reachable states can tell.
func (c *compiler) record(m mistake, condition *ir.Expr, assumed *assumption) {
	if m.fatal && condition.IsTrue() && assumed.isCertain() {
		c.failAt(m.Pos, m.Message)
		return
	}
	c.hazards = append(c.hazards, hazard{
		mistake:   m,
		when:      c.And(c.conjoin(assumed), condition),
		relative:  assumed != nil && assumed.relative,
		initially: c.initially,
	})
}

// merge joins the hazards that report the same mistake.
func (c *compiler) merge(hazards []hazard) (merged []hazard) {
	conditions := map[hazard][]*ir.Expr{}
	for _, h := range hazards {
		when := h.when
		h.when = nil
		if conditions[h] == nil {
			merged = append(merged, h)
		}
		conditions[h] = append(conditions[h], when)
	}
	for i, h := range merged {
		merged[i].when = c.Or(conditions[h]...)
	}
	return merged
}

// takeHazards returns the hazards found so far, and forgets them.
func (c *compiler) takeHazards() (hazards []ir.Hazard) {
	for _, h := range c.hazards {
		if h.fatal {
			h.Message += " in a reachable state"
		}
		hazards = append(hazards, ir.Hazard{
			Diagnostic: h.Diagnostic, When: h.when, Fatal: h.fatal, Initial: h.initially,
		})
	}
	c.hazards = nil
	return hazards
}

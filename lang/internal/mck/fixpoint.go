package mck

import (
	"fmt"

	"ctlk/internal/ir"
)

var fixpointOperators = map[string]ir.Connective{"gfp": ir.Greatest, "lfp": ir.Least}

// fixpoint lowers gfp Z (f) or lfp Z (f) into f.
func (c *compiler) fixpoint(f *ir.Formula, e *expr, sc scope) *ir.Formula {
	f.Op = fixpointOperators[e.text]
	f.Variable = &ir.SetVariable{Name: e.binders[0].name}
	inner := sc
	inner.bound = &binding{name: f.Variable.Name, outer: sc.bound, set: f.Variable}
	f.Args = []*ir.Formula{c.formula(e.args[0], inner).Formula}
	if use := negatedUse(f.Args[0], f.Variable); use != nil {
		const message = "%s is under a negation here, so %s %[1]s may have no fixpoint; " +
			"the left of =>, and both sides of <=> and xor, count as negated"
		c.fail(scope{source: use.Pos.Source}, use.Pos.Offset, fmt.Sprintf(message, f.Variable.Name, e.text))
	}
	return f.Normalize()
}

// negatedUse returns a use of a variable in f that is under an odd number of negations, or nil.
func negatedUse(f *ir.Formula, variable *ir.SetVariable) *ir.Formula {
	type occurrence struct {
		formula *ir.Formula
		negated bool
	}
	seen := map[occurrence]bool{}
	for pending := []occurrence{{f, false}}; len(pending) > 0; pending = pending[1:] {
		next := pending[0]
		if seen[next] {
			continue
		}
		seen[next] = true
		op := next.formula.Op
		if op == ir.Recur && next.formula.Variable == variable && next.negated {
			return next.formula
		}
		for i, arg := range next.formula.Args {
			flips := op == ir.Not || op == ir.Implies && i == 0
			pending = append(pending, occurrence{arg, next.negated != flips})
			if op == ir.Iff {
				pending = append(pending, occurrence{arg, !next.negated})
			}
		}
	}
	return nil
}

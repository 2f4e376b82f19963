package explain

import (
	"slices"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// hasWitness reports whether a claim can have more evidence than a state where it is true.
func hasWitness(e *check.Evaluator, c check.Claim) bool {
	return restsOn(e, c, func(op ir.Connective, value bool) bool {
		return op.IsStrategic() || value == check.WitnessValue(op)
	})
}

// continues reports whether the run that bears out a claim may go on from the point where it is made.
func (x *explainer) continues(c check.Claim) bool {
	return restsOn(x.Evaluator, c, func(op ir.Connective, value bool) bool {
		return ir.EX <= op && op <= ir.AllPaths && value == check.WitnessValue(op)
	})
}

// restsOn reports whether, below its Boolean connectives, a claim may need an operator to have a value that is chosen.
func restsOn(e *check.Evaluator, c check.Claim, chosen func(op ir.Connective, value bool) bool) bool {
	seen := map[check.Claim]bool{}
	var visit func(check.Claim) bool
	visit = func(c check.Claim) bool {
		f := e.Rewrite(c.Formula)
		if seen[c] || !e.Of(f).Modal {
			return false
		}
		seen[c] = true
		switch {
		case f.Op == ir.Iff:
			return slices.ContainsFunc(f.Args, func(arg *ir.Formula) bool {
				return visit(check.Claim{Formula: arg, Value: true}) || visit(check.Claim{Formula: arg, Value: false})
			})
		case f.Op.IsBoolean():
			claims, _ := check.Operands(f, c.Value)
			return slices.ContainsFunc(claims, visit)
		}
		return chosen(f.Op, c.Value)
	}
	return visit(c)
}

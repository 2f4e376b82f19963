package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// somewhere reports whether f has the value at any point of care. Unlike Where,
// it can follow a witness forwards, and never needs the points that lead to one.
func (e *Evaluator) somewhere(f *ir.Formula, value bool, care bdd.Func) bool {
	return forwardSearch{e, map[*Entry]int{}}.finds(Claim{f, value}, care)
}

type forwardSearch struct {
	*Evaluator
	visits map[*Entry]int
}

func (s forwardSearch) finds(c Claim, care bdd.Func) bool {
	f := s.Rewrite(c.Formula)
	s.visits[s.Of(f)]++
	switch {
	case care.IsFalse():
		return false
	case !s.Of(f).Modal:
		return care.Meets(keep(s.Manager.Const(true), s.holding(f), c.Value))
	case s.visits[s.Of(f)] > maxVisits:
	case f.Op.IsBoolean() && f.Op != ir.Iff:
		return s.findsOperands(Claim{f, c.Value}, care)
	case c.Value != WitnessValue(f.Op):
		// At a lone point one value rules out the other, and the future of the initial one is known.
		if (f.Op == ir.EF || f.Op == ir.AG) && care.Equal(s.Graph.Init) && s.Graph.IsOnePoint(care) {
			return !s.finds(Claim{f.Args[0], !c.Value}, s.Future(care))
		}
	case f.Op == ir.EX || f.Op == ir.AX:
		return s.finds(Claim{f.Args[0], c.Value}, s.Graph.Post(care))
	case f.Op == ir.EF || f.Op == ir.AG:
		if !s.Graph.Init.Implies(care) && s.isNeverEntered(Claim{f.Args[0], c.Value}) {
			return s.finds(Claim{f.Args[0], c.Value}, care)
		}
		return s.finds(Claim{f.Args[0], c.Value}, s.Future(care))
	default:
		if g, starts, within := s.InfiniteWitness(c, care); g != nil {
			return g.CanStay(starts, within)
		}
	}
	return !s.Where(f, c.Value, care).IsFalse()
}

func (s forwardSearch) findsOperands(c Claim, care bdd.Func) bool {
	claims, all := Operands(c.Formula, c.Value)
	if !all {
		return slices.ContainsFunc(claims, func(operand Claim) bool { return s.finds(operand, care) })
	}
	last := len(claims) - 1
	if !s.Of(claims[last].Formula).Modal {
		return !s.whereAll(claims, care).IsFalse()
	}
	return s.finds(claims[last], s.whereAll(claims[:last], care))
}

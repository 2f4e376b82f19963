package synth

import (
	"maps"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// bounds encloses every system that agrees with what is settled so far: such a
// system has all the steps and states of the lower bound, and none outside the upper.
type bounds struct {
	*check.Evaluator
	checker      *check.Checker
	must, may    *symbolic.Graph // the steps; the points of both are the upper bound
	lower, upper bdd.Func        // the reachable states
	fair         bdd.Func        // states that begin a fair run, if they are reached
	fairLoops    bool            // whether a fair run of must is one of the system
	// blind is set when the bounds are too far apart to settle a test, however many others are settled.
	blind bool

	sets map[check.Claim]bdd.Func
}

// A side is one of the two bounds.
type side uint8

const (
	below side = iota
	above
)

// enclose improves one of two bounds on the states, by what follows from the inputs.
func (s *search) enclose(inputs []symbolic.Input, lower, upper bdd.Func, improved side) *bounds {
	c, anywhere := s.checker, s.checker.Manager.Const(true)
	b := &bounds{checker: c, lower: lower, upper: upper, sets: map[check.Claim]bdd.Func{}}
	b.may = c.Structure.Given(inputs, upper, false)
	if improved == above {
		b.upper = b.may.Forward(lower, anywhere)
		b.may.Points = b.upper
	}
	b.must = c.Structure.Given(inputs, b.upper, true)
	if improved == below {
		b.lower = b.must.Forward(lower, anywhere)
	}
	b.Evaluator = c.NewEvaluator(b.may, nil)
	for _, constraint := range s.fairness {
		b.must.Constraints = append(b.must.Constraints, constraint(inputs, true))
		b.may.Constraints = append(b.may.Constraints, constraint(inputs, false))
	}
	b.addFairness(c.System.Fairness)
	return b
}

// addFairness finds the states that are sure to be fair. Fairness to actions alone drops none.
func (b *bounds) addFairness(conditions []ir.Fairness) {
	drops := false
	b.fairLoops = true
	for _, condition := range conditions {
		switch {
		case condition.Kind != ir.Often:
			continue
		case b.Of(condition.Formula).Modal:
			b.fairLoops = false
		default:
			often := b.Proposition(condition.Formula)
			b.must, b.may = b.must.Visiting(often), b.may.Visiting(often)
		}
		drops = true
	}
	switch {
	case !drops:
		b.fair = b.upper
	case b.fairLoops:
		b.fair = b.must.EG(b.upper)
	default:
		b.fair = b.Manager.Const(false)
	}
	b.blind = !b.fair.Meets(b.lower)
}

// surely returns a set in whose reachable states f has the value, in every system within the bounds.
func (b *bounds) surely(f *ir.Formula, value bool) bdd.Func {
	claim := check.Claim{Formula: f, Value: value}
	set, known := b.sets[claim]
	if !known {
		set = b.evaluate(f, value)
		b.sets[claim] = set
	}
	return set
}

func (b *bounds) possibly(f *ir.Formula, value bool) bdd.Func { return b.surely(f, !value).Not() }

func (b *bounds) evaluate(f *ir.Formula, value bool) bdd.Func {
	switch {
	case f.Op == ir.Atom:
		return b.Proposition(f).Iff(b.Manager.Const(value))
	case f.Op == ir.Iff:
		x, y := f.Args[0], f.Args[1]
		return b.surely(x, true).And(b.surely(y, value)).Or(b.surely(x, false).And(b.surely(y, !value)))
	case f.Op.IsBoolean():
		return b.connective(f, value)
	case f.Op.IsEpistemic() && value:
		return b.unknown(f, b.upper, b.possibly(f.Args[0], false)).Not()
	case f.Op.IsEpistemic():
		return b.unknown(f, b.lower.And(b.fair), b.surely(f.Args[0], false))
	case check.IsFixpoint(f.Op):
		return b.fixpoint(f, value)
	}
	return b.temporal(f, value)
}

func (b *bounds) connective(f *ir.Formula, value bool) bdd.Func {
	claims, all := check.Operands(f, value)
	sets := make([]bdd.Func, len(claims))
	for i, claim := range claims {
		sets[i] = b.surely(claim.Formula, claim.Value)
	}
	if all {
		return b.Manager.All(sets...)
	}
	return b.Manager.Any(sets...)
}

// unknown returns where a knowledge operator is false, given the points that there are and those that refute it.
func (b *bounds) unknown(f *ir.Formula, points, untrue bdd.Func) bdd.Func {
	observers := b.Observers(f)
	considered := func(set bdd.Func) bdd.Func {
		set = set.And(points)
		each := make([]bdd.Func, len(observers))
		for i, o := range observers {
			each[i] = o.Considers(set)
		}
		return b.Manager.Any(each...)
	}
	if f.Op != ir.CommonKnowledge {
		return considered(untrue)
	}
	return bdd.Fixpoint(considered(untrue), func(set bdd.Func) bdd.Func {
		return set.Or(considered(set)).And(b.upper)
	})
}

// fixpoint iterates with the set for each occurrence of the variable given in advance.
// The variable is under an even number of negations, so only the same value is asked of it.
func (b *bounds) fixpoint(f *ir.Formula, value bool) bdd.Func {
	outer := b.sets
	defer func() { b.sets = outer }()
	uses := subformulas(f, func(g *ir.Formula) bool { return g.Op == ir.Recur && g.Variable == f.Variable })
	return bdd.Fixpoint(b.Manager.Const(value == (f.Op == ir.Greatest)), func(set bdd.Func) bdd.Func {
		b.sets = maps.Clone(outer)
		for _, dependent := range subformulas(f, func(g *ir.Formula) bool { return g.Op != ir.Recur }) {
			delete(b.sets, check.Claim{Formula: dependent, Value: true})
			delete(b.sets, check.Claim{Formula: dependent, Value: false})
		}
		for _, use := range uses {
			b.sets[check.Claim{Formula: use, Value: value}] = set
		}
		return b.surely(f.Args[0], value).And(b.upper)
	})
}

// temporal bounds the operators whose witness is one run: it is sure to exist if the
// lower bound has it, and sure not to if the upper bound does not.
func (b *bounds) temporal(f *ir.Formula, value bool) bdd.Func {
	witness := check.WitnessValue(f.Op)
	sure := value == witness
	g, operand := b.may, func(i int) bdd.Func { return b.possibly(f.Args[i], witness).And(b.upper) }
	if sure {
		g, operand = b.must, func(i int) bdd.Func { return b.surely(f.Args[i], witness).And(b.fair) }
	}
	var witnessed bdd.Func
	switch {
	case f.Op == ir.EX || f.Op == ir.AX:
		witnessed = g.Pre(operand(0))
	case f.Op == ir.EF || f.Op == ir.AG:
		witnessed = g.Backward(operand(0), b.upper)
	case f.Op == ir.EU:
		witnessed = g.Backward(operand(1), operand(0))
	case (f.Op == ir.EG || f.Op == ir.AF) && !sure:
		witnessed = g.EG(operand(0))
	case f.Op == ir.EG || f.Op == ir.AF:
		// Where no run can leave the set, it does not matter which runs are fair.
		within := operand(0)
		witnessed = g.Backward(within.Without(b.may.Backward(b.upper.Without(within), b.upper)), within)
		if b.fairLoops {
			witnessed = witnessed.Or(g.EG(within))
		}
	case isAboutRuns(f) && !sure:
		witnessed = b.where(g, f, witness)
	case isAboutRuns(f):
		// If every run that may be fair is a witness, some fair run is.
		dual := *f
		dual.Op = duals[f.Op]
		witnessed = b.where(b.may, &dual, witness).And(b.fair)
		if b.fairLoops {
			witnessed = witnessed.Or(b.where(g, f, witness))
		}
	default:
		b.blind = true
		return b.Manager.Const(false)
	}
	return witnessed.Iff(b.Manager.Const(sure))
}

var duals = map[ir.Connective]ir.Connective{ir.AU: ir.EU, ir.AllPaths: ir.SomePath, ir.SomePath: ir.AllPaths}

// where evaluates a formula on the fair runs of one of the two graphs.
func (b *bounds) where(g *symbolic.Graph, f *ir.Formula, value bool) bdd.Func {
	fair := *g
	fair.Points, fair.Endless = g.EG(b.upper), true
	return b.checker.NewEvaluator(&fair, nil).Where(f, value, fair.Points)
}

// isAboutRuns reports whether f quantifies over runs, and has no other modal formula about states inside.
func isAboutRuns(f *ir.Formula) bool {
	modal := func(g *ir.Formula) bool { return g.Op != ir.Atom && !g.Op.IsBoolean() && !g.Op.IsLinear() }
	_, quantifies := duals[f.Op]
	return quantifies && len(subformulas(f, modal)) == 1
}

// subformulas returns the parts of f that are wanted, each once, and inner ones first.
func subformulas(f *ir.Formula, wanted func(*ir.Formula) bool) (found []*ir.Formula) {
	seen := map[*ir.Formula]bool{}
	var visit func(*ir.Formula)
	visit = func(f *ir.Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		for _, arg := range f.Args {
			visit(arg)
		}
		if wanted(f) {
			found = append(found, f)
		}
	}
	visit(f)
	return found
}

package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// An evaluator finds where formulas hold in one graph. Each question comes with
// the set of points that the asker cares about, which often spares most of the work.
type evaluator struct {
	*catalogue
	m         *bdd.Manager
	structure *symbolic.Structure
	graph     *symbolic.Graph
	base      *evaluator // for formulas without knowledge, when graph is another view

	propositions map[*entry]bdd.Func
	answers      map[*entry]answer
	rewritten    map[*ir.Formula]*ir.Formula
	tableaux     map[*entry]*tableau
	observations map[*ir.Agent]bdd.Cube
}

// An answer is where a modal formula has a witness, as far as it is known: a
// run that an existential formula asks for, or one that refutes a universal one.
type answer struct{ witnessed, known bdd.Func }

func (c *Checker) newEvaluator(graph *symbolic.Graph, base *evaluator) *evaluator {
	return &evaluator{
		catalogue: c.catalogue, m: c.m, structure: c.structure, graph: graph, base: base,
		propositions: map[*entry]bdd.Func{}, answers: map[*entry]answer{}, rewritten: map[*ir.Formula]*ir.Formula{},
		tableaux: map[*entry]*tableau{}, observations: map[*ir.Agent]bdd.Cube{},
	}
}

// witnessValue is the truth value of a modal operator that a witness establishes.
func witnessValue(op ir.Connective) bool {
	switch op {
	case ir.EX, ir.EF, ir.EG, ir.EU, ir.SomePath:
		return true
	}
	return op.IsStrategic()
}

// A claim is that a formula has a truth value.
type claim struct {
	f     *ir.Formula
	value bool
}

// operands says what a Boolean formula other than Iff needs of its arguments to
// have a value: all of the claims, or else any one of them.
func operands(f *ir.Formula, value bool) (claims []claim, all bool) {
	for i, arg := range f.Args {
		negated := f.Op == ir.Not || (f.Op == ir.Implies && i == 0)
		claims = append(claims, claim{arg, value != negated})
	}
	return claims, f.Op == ir.Not || (f.Op == ir.And) == value
}

// where returns the points of care, a subset of the graph's, at which f has the value.
func (e *evaluator) where(f *ir.Formula, value bool, care bdd.Func) bdd.Func {
	f = e.rewrite(f)
	switch info := e.of(f); {
	case care.IsFalse():
		return care
	case !info.modal:
		return keep(care, e.proposition(f), value)
	case !info.epistemic && e.base != nil:
		return care.And(e.base.where(f, value, e.base.graph.Points))
	case f.Op == ir.Iff:
		return keep(care, e.where(f.Args[0], true, care).Iff(e.where(f.Args[1], true, care)), value)
	case !f.Op.IsBoolean():
		return keep(care, e.witnessed(f, care), value == witnessValue(f.Op))
	}
	claims, all := operands(f, value)
	if !all {
		return care.Without(e.where(f, !value, care))
	}
	return e.whereAll(claims, care)
}

// whereAll takes the plain conditions first, since they narrow care for free.
func (e *evaluator) whereAll(claims []claim, care bdd.Func) bdd.Func {
	for _, modal := range []bool{false, true} {
		for _, c := range claims {
			if e.of(c.f).modal == modal {
				care = e.where(c.f, c.value, care)
			}
		}
	}
	return care
}

func keep(care, set bdd.Func, inside bool) bdd.Func {
	if inside {
		return care.And(set)
	}
	return care.Without(set)
}

// relaxed returns a set that agrees with f on the graph's points, and is small if it can be.
func (e *evaluator) relaxed(f *ir.Formula) bdd.Func {
	if !e.of(f).modal {
		return e.proposition(f)
	}
	return e.where(f, true, e.graph.Points)
}

// proposition returns all states, reachable or not, that satisfy a formula with no modal operator.
func (e *evaluator) proposition(f *ir.Formula) bdd.Func {
	set, known := e.propositions[e.of(f)]
	if !known {
		translate := e.structure.Translator()
		var holds func(*ir.Formula) bdd.Func
		holds = func(f *ir.Formula) bdd.Func {
			if f.Op == ir.Atom {
				return translate(f.Atom)
			}
			return e.combine(f, holds)
		}
		set = holds(f)
		e.propositions[e.of(f)] = set
	}
	return set
}

// combine applies the Boolean connective at the top of f to the sets for its arguments.
func (e *evaluator) combine(f *ir.Formula, holds func(*ir.Formula) bdd.Func) bdd.Func {
	args := make([]bdd.Func, len(f.Args))
	for i, arg := range f.Args {
		args[i] = holds(arg)
	}
	switch f.Op {
	case ir.Not:
		return args[0].Not()
	case ir.And:
		return e.m.All(args...)
	case ir.Or:
		return e.m.Any(args...)
	case ir.Implies:
		return args[0].Not().Or(args[1])
	}
	return args[0].Iff(args[1])
}

// witnessed returns a set that, within care, is where the modal formula f has a witness.
func (e *evaluator) witnessed(f *ir.Formula, care bdd.Func) bdd.Func {
	a, asked := e.answers[e.of(f)]
	if asked && care.Implies(a.known) {
		return a.witnessed
	}
	if asked {
		care = e.graph.Points // it is shared, so answer once and for all
	}
	switch {
	case f.Op.IsEpistemic() || f.Op == ir.Obliged:
		a = e.doubt(f, care)
	case f.Op.IsStrategic():
		a = answer{e.force(f), e.graph.Points}
	default:
		a = e.temporal(f, care)
	}
	e.answers[e.of(f)] = a
	return a.witnessed
}

// somewhere reports whether f has the value at any point of care. Unlike where,
// it can follow a witness forwards, and never needs the points that lead to one.
func (e *evaluator) somewhere(f *ir.Formula, value bool, care bdd.Func) bool {
	f = e.rewrite(f)
	switch {
	case care.IsFalse():
		return false
	case !e.of(f).modal:
		return care.Meets(keep(e.m.Const(true), e.proposition(f), value))
	case f.Op.IsBoolean() && f.Op != ir.Iff:
		claims, all := operands(f, value)
		if !all {
			return slices.ContainsFunc(claims, func(c claim) bool { return e.somewhere(c.f, c.value, care) })
		}
		if last := len(claims) - 1; last >= 0 && e.of(claims[last].f).modal {
			return e.somewhere(claims[last].f, claims[last].value, e.whereAll(claims[:last], care))
		}
	case value != witnessValue(f.Op):
	case f.Op == ir.EX || f.Op == ir.AX:
		return e.somewhere(f.Args[0], value, e.graph.Post(care))
	case f.Op == ir.EF || f.Op == ir.AG:
		return e.somewhere(f.Args[0], value, e.future(care))
	}
	if g, starts, within := e.forever(claim{f, value}, care); g != nil {
		return g.CanStay(starts, within)
	}
	return !e.where(f, value, care).IsFalse()
}

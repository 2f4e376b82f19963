package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// An Evaluator finds where formulas hold in one graph. Each question comes with
// the set of points that the asker cares about, which often spares most of the work.
type Evaluator struct {
	*catalogue
	Manager   *bdd.Manager
	Structure *symbolic.Structure
	Graph     *symbolic.Graph
	Base      *Evaluator // for formulas without knowledge, when graph is another view

	propositions map[*Entry]bdd.Func
	answers      map[*Entry]answer
	rewritten    map[*ir.Formula]*ir.Formula
	tableaux     map[*Entry]*tableau
	observations map[*ir.Agent]bdd.Cube
}

// An answer is where a modal formula has a witness, as far as it is known: a
// run that an existential formula asks for, or one that refutes a universal one.
type answer struct{ witnessed, known bdd.Func }

func (c *Checker) NewEvaluator(graph *symbolic.Graph, base *Evaluator) *Evaluator {
	return &Evaluator{
		catalogue: c.catalogue, Manager: c.Manager, Structure: c.Structure, Graph: graph, Base: base,
		propositions: map[*Entry]bdd.Func{}, answers: map[*Entry]answer{}, rewritten: map[*ir.Formula]*ir.Formula{},
		tableaux: map[*Entry]*tableau{}, observations: map[*ir.Agent]bdd.Cube{},
	}
}

// WitnessValue is the truth value of a modal operator that a witness establishes.
func WitnessValue(op ir.Connective) bool {
	switch op {
	case ir.EX, ir.EF, ir.EG, ir.EU, ir.SomePath:
		return true
	}
	return op.IsStrategic()
}

// A Claim is that a formula has a truth value.
type Claim struct {
	Formula *ir.Formula
	Value   bool
}

// Operands says what a Boolean formula other than Iff needs of its arguments to
// have a value: all of the claims, or else any one of them.
func Operands(f *ir.Formula, value bool) (claims []Claim, all bool) {
	for i, arg := range f.Args {
		negated := f.Op == ir.Not || (f.Op == ir.Implies && i == 0)
		claims = append(claims, Claim{Formula: arg, Value: value != negated})
	}
	return claims, f.Op == ir.Not || (f.Op == ir.And) == value
}

// Where returns the points of care, a subset of the graph's, at which f has the value.
func (e *Evaluator) Where(f *ir.Formula, value bool, care bdd.Func) bdd.Func {
	f = e.Rewrite(f)
	switch info := e.Of(f); {
	case care.IsFalse():
		return care
	case !info.Modal:
		return keep(care, e.Proposition(f), value)
	case !info.Epistemic && e.Base != nil:
		return care.And(e.Base.Where(f, value, e.Base.Graph.Points))
	case f.Op == ir.Iff:
		return keep(care, e.Where(f.Args[0], true, care).Iff(e.Where(f.Args[1], true, care)), value)
	case !f.Op.IsBoolean():
		return keep(care, e.witnessed(f, care), value == WitnessValue(f.Op))
	}
	claims, all := Operands(f, value)
	if !all {
		return care.Without(e.Where(f, !value, care))
	}
	return e.whereAll(claims, care)
}

// whereAll takes the plain conditions first, since they narrow care for free.
func (e *Evaluator) whereAll(claims []Claim, care bdd.Func) bdd.Func {
	for _, modal := range []bool{false, true} {
		for _, c := range claims {
			if e.Of(c.Formula).Modal == modal {
				care = e.Where(c.Formula, c.Value, care)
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
func (e *Evaluator) relaxed(f *ir.Formula) bdd.Func {
	if !e.Of(f).Modal {
		return e.Proposition(f)
	}
	return e.Where(f, true, e.Graph.Points)
}

// Proposition returns all states, reachable or not, that satisfy a formula with no modal operator.
func (e *Evaluator) Proposition(f *ir.Formula) bdd.Func {
	set, known := e.propositions[e.Of(f)]
	if !known {
		translate := e.Structure.Translator()
		var holds func(*ir.Formula) bdd.Func
		holds = func(f *ir.Formula) bdd.Func {
			if f.Op == ir.Atom {
				return translate(f.Atom)
			}
			return e.combine(f, holds)
		}
		set = holds(f)
		e.propositions[e.Of(f)] = set
	}
	return set
}

// combine applies the Boolean connective at the top of f to the sets for its arguments.
func (e *Evaluator) combine(f *ir.Formula, holds func(*ir.Formula) bdd.Func) bdd.Func {
	args := make([]bdd.Func, len(f.Args))
	for i, arg := range f.Args {
		args[i] = holds(arg)
	}
	switch f.Op {
	case ir.Not:
		return args[0].Not()
	case ir.And:
		return e.Manager.All(args...)
	case ir.Or:
		return e.Manager.Any(args...)
	case ir.Implies:
		return args[0].Not().Or(args[1])
	}
	return args[0].Iff(args[1])
}

// witnessed returns a set that, within care, is where the modal formula f has a witness.
func (e *Evaluator) witnessed(f *ir.Formula, care bdd.Func) bdd.Func {
	a, asked := e.answers[e.Of(f)]
	if asked && care.Implies(a.known) {
		return a.witnessed
	}
	if asked {
		care = e.Graph.Points // it is shared, so answer once and for all
	}
	switch {
	case f.Op.IsEpistemic() || f.Op == ir.Obliged:
		a = e.possiblyFalse(f, care)
	case f.Op.IsStrategic():
		a = answer{e.force(f), e.Graph.Points}
	default:
		a = e.temporal(f, care)
	}
	e.answers[e.Of(f)] = a
	return a.witnessed
}

// somewhere reports whether f has the value at any point of care. Unlike where,
// it can follow a witness forwards, and never needs the points that lead to one.
func (e *Evaluator) somewhere(f *ir.Formula, value bool, care bdd.Func) bool {
	f = e.Rewrite(f)
	switch {
	case care.IsFalse():
		return false
	case !e.Of(f).Modal:
		return care.Meets(keep(e.Manager.Const(true), e.Proposition(f), value))
	case f.Op.IsBoolean() && f.Op != ir.Iff:
		claims, all := Operands(f, value)
		if !all {
			return slices.ContainsFunc(claims, func(c Claim) bool { return e.somewhere(c.Formula, c.Value, care) })
		}
		if last := len(claims) - 1; last >= 0 && e.Of(claims[last].Formula).Modal {
			return e.somewhere(claims[last].Formula, claims[last].Value, e.whereAll(claims[:last], care))
		}
	case value != WitnessValue(f.Op):
	case f.Op == ir.EX || f.Op == ir.AX:
		return e.somewhere(f.Args[0], value, e.Graph.Post(care))
	case f.Op == ir.EF || f.Op == ir.AG:
		return e.somewhere(f.Args[0], value, e.Future(care))
	}
	if g, starts, within := e.InfiniteWitness(Claim{Formula: f, Value: value}, care); g != nil {
		return g.CanStay(starts, within)
	}
	return !e.Where(f, value, care).IsFalse()
}

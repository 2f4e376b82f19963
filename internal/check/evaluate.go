package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// An Evaluator finds where formulas hold in one graph. Each question comes with
// the set of points that the asker cares about, which often spares most of the work.
type Evaluator struct {
	*catalogue
	Checker   *Checker
	Manager   *bdd.Manager
	Structure *symbolic.Structure
	Graph     *symbolic.Graph
	Base      *Evaluator // for formulas without knowledge, when graph is another view

	propositions map[*Entry]bdd.Func
	holdings     map[*Entry]bdd.Func
	answers      map[*Entry]answer
	rewritten    map[*ir.Formula]*ir.Formula
	quantified   map[Claim]*ir.Formula // path formulas, with true for all paths
	tableaux     map[*Entry]*tableau
	observations map[*ir.Agent]bdd.Cube
	asked        map[*Entry]int   // how often each Boolean formula has been evaluated
	bound        map[int]bdd.Func // the set of each fixpoint's variable, by level
	horizon      int              // the latest time at which the graph has all that agents remember
	weakening    *weakening       // nil unless the graph tracks perfect recall only for a time
}

// maxVisits is how often a pass works on a shared formula for just the points
// in hand. After that it does so once for all points, so no pass unfolds a graph to a tree.
const maxVisits = 4

// An answer is where a modal formula has a witness, as far as it is known: a
// run that an existential formula asks for, or one that refutes a universal one.
type answer struct{ witnessed, known bdd.Func }

// NewEvaluator returns an evaluator for a graph. If that is a view of another, base evaluates the other.
func (c *Checker) NewEvaluator(graph *symbolic.Graph, base *Evaluator) *Evaluator {
	return &Evaluator{
		catalogue:    c.catalogue,
		Checker:      c,
		Manager:      c.Manager,
		Structure:    c.Structure,
		Graph:        graph,
		Base:         base,
		propositions: map[*Entry]bdd.Func{},
		holdings:     map[*Entry]bdd.Func{},
		answers:      map[*Entry]answer{},
		rewritten:    map[*ir.Formula]*ir.Formula{},
		quantified:   map[Claim]*ir.Formula{},
		tableaux:     map[*Entry]*tableau{},
		observations: map[*ir.Agent]bdd.Cube{},
		asked:        map[*Entry]int{},
		bound:        map[int]bdd.Func{},
		horizon:      symbolic.Forever,
	}
}

// WitnessValue is the truth value of a modal operator that a witness establishes.
func WitnessValue(op ir.Connective) bool {
	switch op {
	case ir.EX, ir.EF, ir.EG, ir.EU, ir.SomePath, ir.Least:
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
	info := e.Of(f)
	switch {
	case care.IsFalse():
		return care
	case !info.Modal:
		return keep(care, e.holding(f), value)
	case f.Op == ir.Recur:
		return keep(care, e.bound[info.free], value)
	case !info.Epistemic && !info.Open() && e.Base != nil:
		return care.And(e.Base.Where(f, value, e.Base.Graph.Points))
	case f.Op.IsBoolean() && e.asked[info] < maxVisits:
		e.asked[info]++
		return e.connect(f, value, care)
	}
	return keep(care, e.witnessed(f, care), value == WitnessValue(f.Op))
}

// connect is Where for a Boolean connective.
func (e *Evaluator) connect(f *ir.Formula, value bool, care bdd.Func) bdd.Func {
	if f.Op == ir.Iff {
		return keep(care, e.Where(f.Args[0], true, care).Iff(e.Where(f.Args[1], true, care)), value)
	}
	claims, all := Operands(f, value)
	if !all {
		return care.Without(e.connect(f, !value, care))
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
		return e.holding(f)
	}
	return e.Where(f, true, e.Graph.Points)
}

// Proposition returns all states, reachable or not, that satisfy a formula with no modal operator.
func (e *Evaluator) Proposition(f *ir.Formula) bdd.Func {
	set, known := e.propositions[e.Of(f)]
	if !known {
		set = e.translate(f, e.propositions, e.Structure.Translator())
		e.propositions[e.Of(f)] = set
	}
	return set
}

// holding is like Proposition, but right only on the reachable states, which can be far cheaper.
func (e *Evaluator) holding(f *ir.Formula) bdd.Func {
	set, known := e.holdings[e.Of(f)]
	if !known {
		e.Structure.OnReachable(func(condition func(*ir.Expr) bdd.Func) { set = e.translate(f, e.holdings, condition) })
		e.holdings[e.Of(f)] = set
	}
	return set
}

func (e *Evaluator) translate(f *ir.Formula, done map[*Entry]bdd.Func, condition func(*ir.Expr) bdd.Func) bdd.Func {
	sets := map[*Entry]bdd.Func{}
	var holds func(*ir.Formula) bdd.Func
	holds = func(f *ir.Formula) bdd.Func {
		if set, known := done[e.Of(f)]; known {
			return set
		}
		if f.Op == ir.Atom {
			return condition(f.Atom)
		}
		if _, known := sets[e.Of(f)]; !known {
			sets[e.Of(f)] = e.combine(f, holds)
		}
		return sets[e.Of(f)]
	}
	return holds(f)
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
	case f.Op.IsBoolean():
		a = answer{e.connect(f, false, care), care}
	case IsFixpoint(f.Op):
		a = answer{e.Approximate(f, func(bdd.Func) {}), e.Graph.Points}
	case f.Op.IsEpistemic() || f.Op == ir.Obliged:
		a = e.possiblyFalse(f, care)
	case f.Op.IsStrategic():
		a = e.force(f, care)
	default:
		a = e.temporal(f, care)
	}
	e.answers[e.Of(f)] = a
	return a.witnessed
}

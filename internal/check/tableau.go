package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A tableau decides a path formula by the method of Clarke, Grumberg and
// Hamaguchi. Each path operator gets a bit that predicts the next step, and
// fairness rules out the runs that put off a promise for ever.
type tableau struct {
	graph       *symbolic.Graph
	within      bdd.Func // the points, with predictions, that a witness stays in
	begins      bdd.Func // what its first point must satisfy
	predictions bdd.Cube
	// parts are the largest state formulas inside the path formula.
	parts []*ir.Formula
}

// A plan splits what a witness must satisfy. The usual outer operators then need no bits.
type plan struct{ atStart, always, often []claim }

func (p *plan) add(c claim) {
	// lasting reports whether a claim is about every step from now on, and whether about some step.
	lasting := func(c claim) (every, some bool) {
		if c.f.Op != ir.Globally && c.f.Op != ir.Finally {
			return false, false
		}
		every = c.value == (c.f.Op == ir.Globally)
		return every, !every
	}
	if c.f.Op.IsBoolean() && c.f.Op != ir.Iff && c.f.IsPath() {
		if claims, all := operands(c.f, c.value); all {
			for _, operand := range claims {
				p.add(operand)
			}
			return
		}
	}
	if every, _ := lasting(c); !every {
		p.atStart = append(p.atStart, c)
		return
	}
	inner := claim{c.f.Args[0], c.value}
	if _, some := lasting(inner); some {
		p.often = append(p.often, claim{inner.f.Args[0], c.value})
	} else {
		p.always = append(p.always, inner)
	}
}

// tableau builds the tableau for the witnesses of a SomePath or AllPaths formula.
func (e *evaluator) tableau(f *ir.Formula) *tableau {
	if t := e.tableaux[e.of(f)]; t != nil {
		return t
	}
	var p plan
	p.add(claim{f.Args[0], witnessValue(f.Op)})
	t, seen := &tableau{within: e.graph.Points, begins: e.m.Const(true)}, map[*entry]bool{}
	var operators []*ir.Formula
	for _, c := range slices.Concat(p.atStart, p.always, p.often) {
		operators = append(operators, e.survey(c.f, t, seen)...)
	}
	pr := predictor{e, map[*entry]bdd.Func{}}
	for _, part := range t.parts {
		pr.truth[e.of(part)] = e.relaxed(part)
	}
	// Every step writes these bits, and saturation wants what is shared at the bottom.
	newBlock := e.m.PrependBlock
	if e.graph.Interleaved() {
		newBlock = e.m.AppendBlock
	}
	bits := newBlock(len(operators))
	t.graph = pr.predict(operators, bits)
	for _, c := range p.often {
		t.graph = t.graph.Visiting(keep(e.m.Const(true), pr.holds(c.f), c.value))
	}
	for _, c := range p.always {
		t.within = keep(t.within, pr.holds(c.f), c.value)
	}
	for _, c := range p.atStart {
		t.begins = keep(t.begins, pr.holds(c.f), c.value)
	}
	t.predictions = e.m.Cube(bits, nil)
	e.tableaux[e.of(f)] = t
	return t
}

// A predictor knows where path formulas hold, given the predictions.
type predictor struct {
	*evaluator
	truth map[*entry]bdd.Func
}

func (p predictor) holds(f *ir.Formula) bdd.Func {
	if set, known := p.truth[p.of(f)]; known {
		return set
	}
	return p.combine(f, p.holds)
}

// predict returns the graph on whose fair runs each operator's bit is right.
func (p predictor) predict(operators []*ir.Formula, bits []bdd.Bit) *symbolic.Graph {
	if len(operators) == 0 {
		return p.graph
	}
	predictions := p.m.Cube(bits, nil)
	var kept, promises []bdd.Func
	for i, op := range operators {
		next, last := p.m.Current(bits[i]), p.holds(op.Args[len(op.Args)-1])
		now := next
		switch op.Op {
		case ir.Finally:
			now = last.Or(next)
			promises = append(promises, last.Or(now.Not()))
		case ir.Until:
			now = last.Or(p.holds(op.Args[0]).And(next))
			promises = append(promises, last.Or(now.Not()))
		case ir.Globally:
			now = last.And(next)
			promises = append(promises, now.Or(last.Not()))
		}
		predicted := now
		if op.Op == ir.Next {
			predicted = last
		}
		p.truth[p.of(op)], kept = now, append(kept, next.Iff(predicted.ToNext(predictions)))
	}
	monitor := symbolic.Monitor{Bits: bits, After: &bdd.Relation{Pairs: p.m.All(kept...), Writes: predictions}}
	return p.graph.With(monitor).Visiting(promises...)
}

// survey fills in t.parts, and returns the path operators of f, innermost first.
func (e *evaluator) survey(f *ir.Formula, t *tableau, seen map[*entry]bool) (operators []*ir.Formula) {
	info := e.of(f)
	if seen[info] {
		return nil
	}
	if seen[info] = true; !info.linear {
		t.parts = append(t.parts, f)
		return nil
	}
	for _, arg := range f.Args {
		operators = append(operators, e.survey(arg, t, seen)...)
	}
	if f.Op.IsLinear() {
		operators = append(operators, f)
	}
	return operators
}

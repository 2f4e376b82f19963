package check

import "ctlk/internal/ir"

// Derive makes a formula with no text, which evidence does not mention.
func Derive(op ir.Connective, args ...*ir.Formula) *ir.Formula {
	return &ir.Formula{Op: op, Args: args}
}

// Rewrite is like ToCTL, and also expresses AU by operators that have one kind of witness each.
func (e *Evaluator) Rewrite(f *ir.Formula) *ir.Formula {
	f = e.ToCTL(f)
	if f.Op != ir.AU {
		return f
	}
	if e.rewritten[f] == nil {
		notYet := Derive(ir.Not, f.Args[1])
		givesUp := Derive(ir.EU, notYet, Derive(ir.And, Derive(ir.Not, f.Args[0]), notYet))
		e.rewritten[f] = Derive(ir.Not, Derive(ir.Or, givesUp, Derive(ir.EG, notYet)))
	}
	return e.rewritten[f]
}

// ToCTL returns a formula that means the same as f, with a path quantifier at its top pushed inwards.
func (e *Evaluator) ToCTL(f *ir.Formula) *ir.Formula {
	if f.Op != ir.SomePath && f.Op != ir.AllPaths {
		return f
	}
	switch path := f.Args[0]; {
	case !e.Of(path).Linear:
		return e.ToCTL(path)
	case e.Graph.Endless:
		return e.quantify(f.Op == ir.AllPaths, path)
	}
	// Paths are infinite, while CTL without fairness also counts those that end.
	return f
}

// quantify pushes a path quantifier into a path formula as far as it soundly
// goes. Most formulas that people write come out as CTL, and need no tableau.
func (e *Evaluator) quantify(all bool, path *ir.Formula) *ir.Formula {
	if !e.Of(path).Linear {
		return path
	}
	key := Claim{path, all}
	if e.quantified[key] == nil {
		e.quantified[key] = e.pushQuantifier(all, path)
	}
	return e.quantified[key]
}

func (e *Evaluator) pushQuantifier(all bool, path *ir.Formula) *ir.Formula {
	pick := func(universal, existential ir.Connective, args ...*ir.Formula) *ir.Formula {
		f := &ir.Formula{Op: existential, Args: args, Text: path.Text}
		if all {
			f.Op = universal
		}
		return f
	}
	linearArgs := 0
	for _, arg := range path.Args {
		if e.Of(arg).Linear {
			linearArgs++
		}
	}
	switch op := path.Op; {
	case op == ir.Next:
		return pick(ir.AX, ir.EX, e.quantify(all, path.Args[0]))
	case op == ir.Globally && (all || linearArgs == 0):
		return pick(ir.AG, ir.EG, e.quantify(all, path.Args[0]))
	case op == ir.Finally && (!all || linearArgs == 0):
		return pick(ir.AF, ir.EF, e.quantify(all, path.Args[0]))
	case op == ir.Until && !e.Of(path.Args[0]).Linear && (!all || linearArgs == 0):
		return pick(ir.AU, ir.EU, path.Args[0], e.quantify(all, path.Args[1]))
	case op.IsBoolean() && op != ir.Iff && (linearArgs == 1 || (op == ir.And) == all):
		claims, _ := Operands(path, all)
		f := Derive(op)
		for _, c := range claims {
			f.Args = append(f.Args, e.quantify(c.Value, c.Formula))
		}
		return f
	}
	return pick(ir.AllPaths, ir.SomePath, path)
}

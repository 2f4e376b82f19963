package check

import "ctlk/internal/lang"

// derive makes a formula with no text, which evidence does not mention.
func derive(op lang.Connective, args ...*lang.Formula) *lang.Formula {
	return &lang.Formula{Op: op, Args: args}
}

// rewrite returns a formula that means the same as f and that is cheaper to
// evaluate or to explain. It changes only the top of f.
func (e *evaluator) rewrite(f *lang.Formula) *lang.Formula {
	if f.Op != lang.AU && f.Op != lang.SomePath && f.Op != lang.AllPaths {
		return f
	}
	g := e.rewritten[f]
	if g != nil {
		return g
	}
	switch {
	case f.Op == lang.AU:
		notYet := derive(lang.Not, f.Args[1])
		givesUp := derive(lang.EU, notYet, derive(lang.And, derive(lang.Not, f.Args[0]), notYet))
		g = derive(lang.Not, derive(lang.Or, givesUp, derive(lang.EG, notYet)))
	case !e.of(f.Args[0]).linear:
		g = e.rewrite(f.Args[0])
	case e.graph.Endless:
		if g = e.quantify(f.Op == lang.AllPaths, f.Args[0]); g.Op != f.Op || g.Args[0] != f.Args[0] {
			g = e.rewrite(g)
		}
	default:
		g = f
	}
	e.rewritten[f], e.rewritten[g] = g, g
	return g
}

// quantify pushes a path quantifier into a path formula as far as it soundly
// goes. Most formulas that people write come out as CTL, and need no tableau.
func (e *evaluator) quantify(all bool, path *lang.Formula) *lang.Formula {
	if !e.of(path).linear {
		return path
	}
	pick := func(universal, existential lang.Connective, args ...*lang.Formula) *lang.Formula {
		f := &lang.Formula{Op: existential, Args: args, Text: path.Text}
		if all {
			f.Op = universal
		}
		return f
	}
	linearArgs := 0
	for _, arg := range path.Args {
		if e.of(arg).linear {
			linearArgs++
		}
	}
	switch op := path.Op; {
	case op == lang.Next:
		return pick(lang.AX, lang.EX, e.quantify(all, path.Args[0]))
	case op == lang.Globally && (all || linearArgs == 0):
		return pick(lang.AG, lang.EG, e.quantify(all, path.Args[0]))
	case op == lang.Finally && (!all || linearArgs == 0):
		return pick(lang.AF, lang.EF, e.quantify(all, path.Args[0]))
	case op == lang.Until && !e.of(path.Args[0]).linear && (!all || linearArgs == 0):
		return pick(lang.AU, lang.EU, path.Args[0], e.quantify(all, path.Args[1]))
	case op.IsBoolean() && op != lang.Iff && (linearArgs == 1 || (op == lang.And) == all):
		claims, _ := operands(path, all)
		f := derive(op)
		for _, c := range claims {
			f.Args = append(f.Args, e.quantify(c.value, c.f))
		}
		return f
	}
	return pick(lang.AllPaths, lang.SomePath, path)
}

package check

import "ctlk/internal/lang"

// derive makes a formula with no text, which evidence does not mention.
func derive(op lang.Connective, args ...*lang.Formula) *lang.Formula {
	return &lang.Formula{Op: op, Args: args}
}

// rewrite is like toCTL, and also expresses AU by operators that have one kind of witness each.
func (e *evaluator) rewrite(f *lang.Formula) *lang.Formula {
	if f = e.toCTL(f); f.Op != lang.AU {
		return f
	}
	if e.rewritten[f] == nil {
		notYet := derive(lang.Not, f.Args[1])
		givesUp := derive(lang.EU, notYet, derive(lang.And, derive(lang.Not, f.Args[0]), notYet))
		e.rewritten[f] = derive(lang.Not, derive(lang.Or, givesUp, derive(lang.EG, notYet)))
	}
	return e.rewritten[f]
}

// toCTL returns a formula that means the same as f, with a path quantifier at its top pushed inwards.
func (e *evaluator) toCTL(f *lang.Formula) *lang.Formula {
	if f.Op != lang.SomePath && f.Op != lang.AllPaths {
		return f
	}
	if e.rewritten[f] == nil {
		g := f
		// Paths are infinite, while CTL without fairness also counts those that end.
		if path := f.Args[0]; !e.of(path).linear {
			g = e.toCTL(path)
		} else if e.graph.Endless {
			g = e.quantify(f.Op == lang.AllPaths, path)
		}
		e.rewritten[f] = g
	}
	return e.rewritten[f]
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

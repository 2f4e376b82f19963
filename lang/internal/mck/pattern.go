package mck

import (
	"maps"
	"slices"
)

// A pattern picks the instances of an action or an agent by their arguments. Each
// entry has the values that it allows, by their spelling; nil allows all.
type pattern []map[string]bool

// pattern reads arguments that are constants, sets of them, or _. It is exact if all are single.
func (c *compiler) pattern(args []*expr, sc scope) (p pattern, exact bool) {
	exact = true
	for _, arg := range args {
		if c.isWildcard(arg, sc) {
			p = append(p, nil)
			exact = false
			continue
		}
		values, single := c.picked(arg, sc)
		exact = exact && single
		allowed := map[string]bool{}
		for _, v := range values {
			allowed[v.String()] = true
		}
		p = append(p, allowed)
	}
	return p, exact
}

// picked returns the values that one argument allows.
func (c *compiler) picked(arg *expr, sc scope) (values []value, single bool) {
	namesType := arg.kind == nameExpr && c.types[arg.text] != nil
	if namesType && sc.bound.find(arg.text) == nil && c.enumConstants[arg.text] == nil {
		return c.members(arg, sc), false
	}
	values = c.listed([]*expr{arg}, sc)
	if len(values) == 1 && values[0].typ.shape == set {
		// The argument of an instance may itself be a set.
		return append(values, values[0].typ.members...), false
	}
	return values, true
}

// values returns the arguments of an exact pattern.
func (p pattern) values() (args []string) {
	for _, allowed := range p {
		args = slices.AppendSeq(args, maps.Keys(allowed))
	}
	return args
}

func (p pattern) matches(args []string) bool {
	for i, allowed := range p {
		if allowed != nil && !allowed[args[i]] {
			return false
		}
	}
	return true
}

package ir

import "slices"

// Exists returns the condition that another holds for some values of some choices.
func (b *Builder) Exists(condition *Expr, choices ...*Var) *Expr {
	if len(choices) == 0 {
		return condition
	}
	args := []*Expr{condition}
	for _, v := range VarsIn(condition) {
		if v.Choice && slices.Contains(choices, v) {
			args = append(args, b.Var(v))
		}
	}
	if len(args) == 1 {
		return condition
	}
	return b.compound(OpExists, 0, 1, args...)
}

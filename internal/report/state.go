package report

import (
	"slices"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

// Named returns the variables that the model has names for.
func Named(vars []*ir.Var) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *ir.Var) bool { return v.Internal })
}

// Differing returns those of the variables that have different values in two states.
func Differing(vars []*ir.Var, a, b explain.State) []*ir.Var {
	var differing []*ir.Var
	for _, v := range vars {
		if a[v.Index] != b[v.Index] {
			differing = append(differing, v)
		}
	}
	return differing
}

// Observed returns the variables that show what any of the agents observes.
func Observed(agents []*ir.Agent) (vars []*ir.Var) {
	for _, agent := range agents {
		vars = append(vars, agent.Shown()...)
	}
	slices.SortFunc(vars, func(a, b *ir.Var) int { return a.Index - b.Index })
	return slices.Compact(vars)
}

// ValueMap returns the value of each variable that the model has a name for.
func ValueMap(system *ir.System, state explain.State) map[string]string {
	values := map[string]string{}
	for _, v := range system.Named() {
		values[v.Name] = v.Type.Format(state[v.Index])
	}
	return values
}

// ValueList is like ValueMap, with "x = 1" for each variable in order.
func ValueList(system *ir.System, state explain.State) []string {
	var values []string
	for _, v := range system.Named() {
		values = append(values, v.Name+" = "+v.Type.Format(state[v.Index]))
	}
	return values
}

// A Speller writes the values of variables briefly.
type Speller struct {
	patterns map[*ir.Var]string // of each element of an array: its name with _ for every index
	sizes    map[string]int
}

var index = regex.Lazy(`\[[^\]]*\]`)

// NewSpeller returns a Speller for a model.
func NewSpeller(system *ir.System) Speller {
	s := Speller{patterns: map[*ir.Var]string{}, sizes: map[string]int{}}
	for _, v := range system.Vars {
		pattern := index().ReplaceAllLiteralString(v.Name, "[_]")
		if pattern != v.Name {
			s.patterns[v] = pattern
			s.sizes[pattern]++
		}
	}
	return s
}

// Values returns "x = 1" for each variable, and "a[_] = 1" where all elements have that value.
func (s Speller) Values(vars []*ir.Var, state explain.State) (values []string) {
	type entry struct {
		pattern string
		value   int64
	}
	counts := map[entry]int{}
	for _, v := range vars {
		counts[entry{s.patterns[v], state[v.Index]}]++
	}
	written := map[entry]bool{}
	for _, v := range vars {
		e := entry{s.patterns[v], state[v.Index]}
		switch size := s.sizes[e.pattern]; {
		case size < 2 || counts[e] < size:
			values = append(values, v.Name+" = "+v.Type.Format(e.value))
		case !written[e]:
			values = append(values, e.pattern+" = "+v.Type.Format(e.value))
			written[e] = true
		}
	}
	return values
}

// Changes is like Values for the variables that differ from an earlier state.
// Of a composite value it gives only the parts that do.
func (s Speller) Changes(vars []*ir.Var, before, after explain.State) []string {
	var scalars []*ir.Var
	var parts []string
	for _, v := range Differing(vars, before, after) {
		if v.Type.Kind == ir.Composite {
			parts = append(parts, v.Type.Values.Changes(v.Name, before[v.Index], after[v.Index])...)
		} else {
			scalars = append(scalars, v)
		}
	}
	return append(s.Values(scalars, after), parts...)
}

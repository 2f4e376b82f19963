// Package report writes verdicts, warnings and evidence as text and as JSON.
package report

import (
	"regexp"
	"slices"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// Named returns the variables that the model has names for.
func Named(vars []*ir.Var) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *ir.Var) bool { return v.Internal })
}

// Differing returns those of the variables that have different values in two states.
func Differing(vars []*ir.Var, a, b explain.State) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *ir.Var) bool { return a[v.Index] == b[v.Index] })
}

// Observed returns the variables that any of the agents observes.
func Observed(agents []*ir.Agent) (vars []*ir.Var) {
	for _, agent := range agents {
		vars = append(vars, agent.Observes...)
	}
	slices.SortFunc(vars, func(a, b *ir.Var) int { return a.Index - b.Index })
	return slices.Compact(vars)
}

// A Speller writes the values of variables briefly.
type Speller struct {
	patterns []string // of each variable: its name with _ for every index
	sizes    map[string]int
}

var index = regexp.MustCompile(`\[[^\]]*\]`)

// NewSpeller returns a Speller for a model.
func NewSpeller(system *ir.System) Speller {
	s := Speller{sizes: map[string]int{}}
	for _, v := range system.Vars {
		s.patterns = append(s.patterns, index.ReplaceAllLiteralString(v.Name, "[_]"))
		s.sizes[s.patterns[v.Index]]++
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
		counts[entry{s.patterns[v.Index], state[v.Index]}]++
	}
	for _, v := range vars {
		e, name := entry{s.patterns[v.Index], state[v.Index]}, v.Name
		if counts[e] == 0 {
			continue
		}
		if size := s.sizes[e.pattern]; size > 1 && counts[e] == size {
			name, counts[e] = e.pattern, 0
		}
		values = append(values, name+" = "+v.Type.Format(e.value))
	}
	return values
}

// ValueMap returns the value of each variable that the model has a name for.
func ValueMap(system *ir.System, state explain.State) map[string]string {
	values := map[string]string{}
	for _, v := range Named(system.Vars) {
		values[v.Name] = v.Type.Format(state[v.Index])
	}
	return values
}

// ValueList is like ValueMap, with "x = 1" for each variable in order.
func ValueList(system *ir.System, state explain.State) []string {
	var values []string
	for _, v := range Named(system.Vars) {
		values = append(values, v.Name+" = "+v.Type.Format(state[v.Index]))
	}
	return values
}

package ir

import "slices"

// Values numbers and spells the values of a composite variable, such as sets or records.
type Values interface {
	// Number returns the number of the value in a state, given the values of System.Vars.
	Number(state []int64) int64
	// Format spells a value as the model would.
	Format(number int64) string
	// Changes says briefly how a value differs from an earlier one: "a[2] = 5".
	Changes(name string, before, after int64) []string
}

// Named returns the variables that the model has names for, which is how to show a state.
func (s *System) Named() []*Var {
	vars := s.Vars
	if len(s.Composites) > 0 {
		vars = s.Composites
	}
	return slices.DeleteFunc(slices.Clone(vars), func(v *Var) bool { return v.Internal })
}

// AddComposite makes a variable that shows some pieces as one value.
func (s *System) AddComposite(name string, pieces []*Var, values Values) *Var {
	v := &Var{
		Name:   name,
		Type:   Type{Kind: Composite, Values: values},
		Index:  len(s.Vars) + len(s.Composites),
		Pieces: pieces,
	}
	s.Composites = append(s.Composites, v)
	return v
}

// Complete appends the values of the composites to those of Vars.
func (s *System) Complete(state []int64) []int64 {
	for _, v := range s.Composites {
		state = append(state, v.Type.Values.Number(state))
	}
	return state
}

// Pieces returns the variables with each composite replaced by its pieces, each once.
func Pieces(vars ...*Var) []*Var {
	var pieces []*Var
	seen := map[*Var]bool{}
	for _, v := range vars {
		own := []*Var{v}
		if v.Type.Kind == Composite {
			own = v.Pieces
		}
		for _, piece := range own {
			if !seen[piece] {
				seen[piece] = true
				pieces = append(pieces, piece)
			}
		}
	}
	return pieces
}

// Shown returns the variables by which to show what the agent observes.
func (a *Agent) Shown() []*Var {
	if a.Sees != nil {
		return []*Var{a.Sees}
	}
	return a.Observes
}

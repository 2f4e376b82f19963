package report

import (
	"encoding/json"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// ValuesJSON returns an object that gives each of the variables its value in a state, as in a trace.
func ValuesJSON(vars []*ir.Var, state explain.State) json.Marshaler { return stateJSON{vars, state} }

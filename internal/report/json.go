package report

import (
	"encoding/json"
	"io"
	"strconv"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// The names and meanings of these fields are a promise to users; see docs/command-line.md.
type outcomeJSON struct {
	File          string             `json:"file"`
	States        *string            `json:"states"`
	Warnings      []string           `json:"warnings"`
	WarningTraces []warningTraceJSON `json:"warning_traces,omitempty"`
	Specs         []specJSON         `json:"specs"`
}

type warningTraceJSON struct {
	Warning int        `json:"warning"`
	Trace   *traceJSON `json:"trace"`
}

type specJSON struct {
	Name        string     `json:"name"`
	Line        int        `json:"line"`
	Formula     string     `json:"formula"`
	View        string     `json:"view"`
	Verdict     string     `json:"verdict"`
	Reason      string     `json:"reason,omitempty"`
	ExpectFails bool       `json:"expect_fails"`
	Vacuous     bool       `json:"vacuous"`
	Notes       []string   `json:"notes,omitempty"`
	Trace       *traceJSON `json:"trace,omitempty"`
}

type traceJSON struct {
	States   []stateJSON  `json:"states"`
	Actions  [][]string   `json:"actions"`
	Loop     *int         `json:"loop"`
	Facts    []factJSON   `json:"facts"`
	Branches []branchJSON `json:"branches"`
}

type factJSON struct {
	State   int    `json:"state"`
	Formula string `json:"formula"`
	Holds   bool   `json:"holds"`
}

type branchJSON struct {
	factJSON
	Kind   string     `json:"kind"`
	Agents []string   `json:"agents,omitempty"`
	Seen   *stateJSON `json:"seen,omitempty"`
	Unseen *stateJSON `json:"unseen,omitempty"`
	Trace  *traceJSON `json:"trace"`
}

// A stateJSON is an object with the variables in the order of the model.
type stateJSON struct {
	vars  []*ir.Var
	state explain.State
}

func (s stateJSON) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	quote := func(name string) {
		quoted, _ := json.Marshal(name) // a string always marshals
		text = append(text, quoted...)
	}
	for i, v := range s.vars {
		if i > 0 {
			text = append(text, ',')
		}
		quote(v.Name)
		text = append(text, ':')
		switch value := s.state[v.Index]; v.Type.Kind {
		case ir.Bool:
			text = strconv.AppendBool(text, value == 1)
		case ir.Int:
			text = strconv.AppendInt(text, value, 10)
		default:
			quote(v.Type.Format(value))
		}
	}
	return append(text, '}'), nil
}

func newTraceJSON(system *ir.System, trace *explain.Trace) *traceJSON {
	if trace == nil {
		return nil
	}
	named := Named(system.Vars)
	t := &traceJSON{Actions: [][]string{}, Facts: []factJSON{}, Branches: []branchJSON{}}
	for i, step := range trace.Steps {
		if t.States = append(t.States, stateJSON{named, step.State}); i > 0 {
			t.Actions = append(t.Actions, append([]string{}, step.Actions...))
		}
		for _, fact := range step.Facts {
			t.Facts = append(t.Facts, factJSON{i, fact.Formula.String(), fact.Holds})
		}
		for _, b := range step.Branches {
			branch := branchJSON{factJSON: factJSON{i, b.Fact.Formula.String(), b.Fact.Holds}, Kind: b.Kind.String(), Agents: ir.Names(b.Agents), Trace: newTraceJSON(system, b.Trace)}
			if there := b.Trace.Last().State; b.Kind == explain.LooksSame {
				branch.Seen, branch.Unseen = &stateJSON{Observed(b.Agents), there}, &stateJSON{Differing(named, step.State, there), there}
			}
			t.Branches = append(t.Branches, branch)
		}
	}
	if trace.Loop >= 0 {
		t.Loop, t.Actions = &trace.Loop, append(t.Actions, append([]string{}, trace.LoopActions...))
	}
	return t
}

func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder
}

// WriteJSON writes an outcome.
func WriteJSON(w io.Writer, o *Outcome) error {
	out := outcomeJSON{File: o.File, Warnings: []string{}, Specs: []specJSON{}}
	if o.States != nil {
		out.States = new(o.States.String())
	}
	for i, warning := range o.Warnings {
		if out.Warnings = append(out.Warnings, warning.Headline()); warning.Trace != nil {
			out.WarningTraces = append(out.WarningTraces, warningTraceJSON{i, newTraceJSON(o.System, warning.Trace)})
		}
	}
	for _, f := range o.Findings {
		spec := specJSON{
			Name: f.Spec.Name, Line: f.Spec.Pos.Line(), Formula: f.Spec.Formula.String(), View: f.Spec.View.String(),
			Verdict: f.Verdict.String(), Reason: f.Reason, ExpectFails: f.Spec.ExpectFails, Vacuous: len(f.Vacuous) > 0,
			Trace: newTraceJSON(o.System, f.Trace),
		}
		for _, premise := range f.Vacuous {
			spec.Notes = append(spec.Notes, Vacuity(premise))
		}
		spec.Notes = append(spec.Notes, f.Notes...)
		out.Specs = append(out.Specs, spec)
	}
	return newEncoder(w).Encode(out)
}

// A Condition is the answer to "when does this agent know that?".
type Condition struct {
	File      string `json:"file"`
	Agent     string `json:"agent"`
	Formula   string `json:"formula"`
	Condition string `json:"condition"`
}

// WriteJSON writes c.
func (c Condition) WriteJSON(w io.Writer) error { return newEncoder(w).Encode(c) }

// WriteRunJSON writes a simulated run.
func WriteRunJSON(w io.Writer, file string, system *ir.System, seed uint64, run *explain.Trace) error {
	return newEncoder(w).Encode(struct {
		File  string     `json:"file"`
		Seed  uint64     `json:"seed"`
		Trace *traceJSON `json:"trace"`
	}{file, seed, newTraceJSON(system, run)})
}

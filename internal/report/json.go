package report

import (
	"encoding/json"
	"io"
	"strconv"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/safe"
)

// The names and meanings of these fields are a promise to users; see docs/command-line.md.
type outcomeJSON struct {
	File            string             `json:"file"`
	States          *string            `json:"states"`
	Implementations int                `json:"implementations,omitempty"`
	Difference      string             `json:"difference,omitempty"`
	Warnings        []string           `json:"warnings"`
	WarningTraces   []warningTraceJSON `json:"warning_traces,omitempty"`
	Specs           []specJSON         `json:"specs"`
}

type warningTraceJSON struct {
	Warning int        `json:"warning"`
	Trace   *traceJSON `json:"trace"`
}

type specJSON struct {
	Name           string     `json:"name"`
	Line           int        `json:"line"`
	Formula        string     `json:"formula"`
	View           string     `json:"view"`
	Verdict        string     `json:"verdict"`
	Reason         string     `json:"reason,omitempty"`
	Implementation int        `json:"implementation,omitempty"`
	ExpectFails    bool       `json:"expect_fails"`
	Vacuous        bool       `json:"vacuous"`
	Notes          []string   `json:"notes,omitempty"`
	Trace          *traceJSON `json:"trace,omitempty"`
}

type traceJSON struct {
	States           []stateJSON    `json:"states"`
	Actions          [][]string     `json:"actions"`
	Loop             *int           `json:"loop"`
	MayNotBeShortest bool           `json:"may_not_be_shortest,omitempty"`
	Facts            []factJSON     `json:"facts"`
	Branches         []branchJSON   `json:"branches"`
	Strategies       []strategyJSON `json:"strategies,omitempty"`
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
		value := s.state[v.Index]
		switch v.Type.Kind {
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
	named := system.Named()
	t := &traceJSON{
		Actions:          [][]string{},
		MayNotBeShortest: trace.MayNotBeShortest,
		Facts:            []factJSON{},
		Branches:         []branchJSON{},
		Strategies:       newStrategiesJSON(trace),
	}
	for i, step := range trace.Steps {
		t.States = append(t.States, stateJSON{named, step.State})
		if i > 0 {
			t.Actions = append(t.Actions, append([]string{}, step.Actions...))
		}
		for _, fact := range step.Facts {
			t.Facts = append(t.Facts, newFactJSON(i, fact))
		}
		for _, b := range step.Branches {
			t.Branches = append(t.Branches, newBranchJSON(system, i, step.State, b))
		}
	}
	if trace.Loop >= 0 {
		t.Loop = &trace.Loop
		t.Actions = append(t.Actions, append([]string{}, trace.LoopActions...))
	}
	return t
}

func newFactJSON(at int, fact explain.Fact) factJSON {
	return factJSON{State: at, Formula: fact.Formula.String(), Holds: fact.Holds}
}

func newBranchJSON(system *ir.System, at int, here explain.State, b *explain.Branch) branchJSON {
	branch := branchJSON{
		factJSON: newFactJSON(at, b.Fact),
		Kind:     b.Kind.String(),
		Agents:   ir.Names(b.Agents),
		Trace:    newTraceJSON(system, b.Trace),
	}
	if b.Kind == explain.LooksSame {
		there := b.Trace.Last().State
		branch.Seen = &stateJSON{Observed(b.Agents), there}
		branch.Unseen = &stateJSON{Differing(system.Named(), here, there), there}
	}
	return branch
}

func newSpecJSON(f *Finding) specJSON {
	spec := specJSON{
		Name:           f.Spec.Name,
		Line:           f.Spec.Pos.Line(),
		Formula:        f.Spec.Formula.String(),
		View:           f.Spec.View.String(),
		Verdict:        f.Verdict.String(),
		Reason:         f.Reason,
		Implementation: f.Implementation,
		ExpectFails:    f.Spec.ExpectFails,
		Vacuous:        len(f.Vacuous) > 0,
		Trace:          newTraceJSON(f.System, f.Trace),
	}
	for _, premise := range f.Vacuous {
		spec.Notes = append(spec.Notes, Vacuity(premise))
	}
	spec.Notes = append(spec.Notes, f.Notes...)
	return spec
}

// MarshalJSON returns what `check --json` writes.
func (o *Outcome) MarshalJSON() ([]byte, error) {
	out := outcomeJSON{File: o.File, Implementations: o.Implementations, Warnings: []string{}, Specs: []specJSON{}}
	out.Difference = o.Difference
	if o.States != nil {
		out.States = new(o.States.String())
	}
	for i, warning := range o.Warnings {
		out.Warnings = append(out.Warnings, warning.Headline())
		if warning.Trace != nil {
			out.WarningTraces = append(out.WarningTraces, warningTraceJSON{i, newTraceJSON(o.System, warning.Trace)})
		}
	}
	for _, f := range o.Findings {
		out.Specs = append(out.Specs, newSpecJSON(f))
	}
	return safe.Marshal(out)
}

// MarshalSimulation returns what `simulate --json` writes.
func MarshalSimulation(file string, system *ir.System, seed uint64, run *explain.Trace) ([]byte, error) {
	return safe.Marshal(struct {
		File  string     `json:"file"`
		Seed  uint64     `json:"seed"`
		Trace *traceJSON `json:"trace"`
	}{file, seed, newTraceJSON(system, run)})
}

// A Condition is the answer to "when does this agent know that?".
type Condition struct {
	File      string `json:"file"`
	Agent     string `json:"agent"`
	Formula   string `json:"formula"`
	Condition string `json:"condition"`
}

// WriteJSON writes c.
func (c Condition) WriteJSON(w io.Writer) error { return safe.WriteJSON(w, c) }

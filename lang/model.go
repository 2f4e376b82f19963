// Package lang reads models: MCK scripts, ISPL and TLA+.
//
// Text goes in. A Model comes out, with its specs, agents and variables, or else
// an error with the position of each Problem. Package kripke finds a Model's
// states, and package ctlk checks its specs.
package lang

import (
	"errors"

	"ctlk/internal/ir"
)

// A Model has been read and found well formed. It is safe for concurrent use.
type Model ir.Model

func (m *Model) system() *ir.System { return (*ir.Model)(m).System() }

// Name is the path or the name that the model was read under.
func (m *Model) Name() string { return (*ir.Model)(m).Name() }

// IsModule reports whether the model is in TLA+. Its variables are then known only to
// its kripke.Structure, and it has no agents: any state function can serve as a view.
func (m *Model) IsModule() bool { return m.system().Learner != nil }

// A Spec is a formula that the model claims.
type Spec struct {
	Name        string // its string in the model, or else its number from 1
	Formula     string // on one line, in the model's language
	View        string // "obs", "clk" or "spr"
	Line        int
	ExpectFails bool
}

// Specs returns the model's specs, or those that Options asked for.
func (m *Model) Specs() []Spec {
	var specs []Spec
	for _, spec := range m.system().Specs {
		specs = append(specs, Spec{
			Name:        spec.Name,
			Formula:     spec.Formula.String(),
			View:        spec.View.String(),
			Line:        spec.Pos.Line(),
			ExpectFails: spec.ExpectFails,
		})
	}
	return specs
}

// An Agent is a part of the system that can know things.
type Agent struct {
	Name     string
	Observes []string // the names of variables
}

// Agents returns the agents in the order of their declarations.
func (m *Model) Agents() []Agent {
	var agents []Agent
	for _, agent := range m.system().Agents {
		agents = append(agents, Agent{Name: agent.Name, Observes: variableNames(agent.Observes)})
	}
	return agents
}

// Variables returns the names of the state variables as a formula would spell them: "site[1].alive".
func (m *Model) Variables() []string { return variableNames(m.system().Vars) }

func variableNames(vars []*ir.Var) []string {
	var names []string
	for _, v := range vars {
		if !v.Internal {
			names = append(names, v.Name)
		}
	}
	return names
}

// A Problem is a mistake in a model, in a formula, or in what was asked of them.
type Problem struct {
	File         string // empty if the problem has no position
	Line, Column int    // from 1, with columns counted in characters
	Message      string
}

// Problems returns the mistakes that an error of lang, kripke or ctlk reports.
// It is nil if the input is not at fault, as when a limit was reached.
func Problems(err error) []Problem {
	diagnostics, _ := errors.AsType[ir.Diagnostics](err)
	var problems []Problem
	for _, d := range diagnostics {
		problem := Problem{Line: d.Pos.Line(), Column: d.Pos.Column(), Message: d.Message}
		if d.Pos.Source != nil {
			problem.File = d.Pos.Source.Name
		}
		problems = append(problems, problem)
	}
	return problems
}

package main

import (
	"github.com/spf13/cobra"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/lang"
)

// This file serves the commands that have yet to move to packages kripke and ctlk.

func (m *modelFlags) load(path string) (*ir.System, error) {
	model, err := m.read(path)
	if err != nil {
		return nil, err
	}
	return (*ir.Model)(model).System(), nil
}

func (j *job) open(system *ir.System) (*check.Checker, error) {
	checker, err := check.Open(j.ctx, system, check.Options{MaxBytes: j.memoryForStates()})
	return checker, stopped(err)
}

func (m *modelFlags) complete(command *cobra.Command, flag string, values func(*ir.System) []string) {
	m.completeFromModel(command, flag, func(model *lang.Model) []string { return values((*ir.Model)(model).System()) })
}

func agentNames(system *ir.System) []string {
	return modelAgents((*lang.Model)(ir.NewModel("", system)))
}

func findAgent(system *ir.System, name string) (*ir.Agent, error) { return system.FindAgent(name) }

func unknown(kind, name string, known []string) error { return ir.Unknown(kind, name, known) }

type oldProgress struct{}

func (oldProgress) Store(*check.Progress) {}

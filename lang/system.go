package lang

import (
	"io"

	"ctlk/internal/ir"
)

// File is Load for callers that have yet to move to package langtest.
func File(path string, constants map[string]string) (*ir.System, error) {
	model, err := Load(path, Options{Constants: constants})
	if err != nil {
		return nil, err
	}
	return model.system(), nil
}

// Reader is Read for callers that have yet to move to package langtest.
func Reader(name string, r io.Reader, constants map[string]string) (*ir.System, error) {
	model, err := Read(name, r, Options{Constants: constants})
	if err != nil {
		return nil, err
	}
	return model.system(), nil
}

// Formula is for callers that have yet to move to System.ParseFormula.
func Formula(system *ir.System, name, text string, view ir.View) (*ir.Spec, error) {
	return system.ParseFormula(name, text, view)
}

// Package langtest gives tests the System that package lang hides: text or a
// path goes in, and an ir.System comes out.
package langtest

import (
	"ctlk/internal/ir"
	"ctlk/lang"
)

// Parse reads a model from text. The name's extension may tell its language.
func Parse(name, text string, constants map[string]string) (*ir.System, error) {
	return System(lang.Parse(name, text, lang.Options{Constants: constants}))
}

// Load reads a model from a file.
func Load(path string, constants map[string]string) (*ir.System, error) {
	return System(lang.Load(path, lang.Options{Constants: constants}))
}

// System takes the results of lang.Load, lang.Read or lang.Parse.
func System(model *lang.Model, err error) (*ir.System, error) {
	if err != nil {
		return nil, err
	}
	return (*ir.Model)(model).System(), nil
}

// Package tla is the front end for TLA+.
//
// A module and its configuration go in. Out comes a System whose specs are named, and whose
// Learner finds the rest: by listing the states with the interpreter (packages eval and
// search), or by encoding them (package lower). This package turns properties, fairness and
// the operators of the Knowledge module into formulas over the result of either.
package tla

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/resolve"
)

// Options say how to read a module.
type Options struct {
	Constants  map[string]string // values in TLA+ that replace the configuration's
	Config     string            // its path; by default the module's, ending in .cfg
	Include    []string          // more directories and jar files to seek modules in
	NoDeadlock bool
	// Read returns the text of a file. Its error wraps fs.ErrNotExist if there is none.
	Read func(path string) (*ir.Source, error)
	// Decode returns the text of a stream.
	Decode func(name string, r io.Reader) (*ir.Source, error)
}

// Compile reads a module, the modules that it needs, and its configuration. It evaluates no state.
func Compile(source *ir.Source, options Options) (*ir.System, error) {
	files, err := openLibrary(source.Name, options)
	if err != nil {
		return nil, err
	}
	defer files.close()
	config, err := files.config()
	if err != nil {
		return nil, err
	}
	var defines []resolve.Define
	for _, name := range slices.Sorted(maps.Keys(options.Constants)) {
		defines = append(defines, resolve.Define{Name: name, Value: options.Constants[name]})
	}
	root, err := resolve.Load(source, resolve.Options{Config: config, Defines: defines, Find: files.module})
	if err != nil {
		return nil, err
	}
	// A fault in the module says more than that its configuration is missing.
	if config == nil && len(root.Model.Variables) > 0 {
		return nil, ir.Errorf("%s has no configuration to say what to check; "+
			"write a SPECIFICATION in a .cfg file of the same name, or name a file with --config", source.Name)
	}
	if root.Model.Init == nil {
		note := ir.Diagnostic{Message: "there is no SPECIFICATION, INIT or NEXT, so only the assumptions are checked"}
		root.Model.Notes = append(root.Model.Notes, note)
	}
	m := &module{Model: root.Model, root: root}
	return &ir.System{Learner: m, Syntax: m, Specs: m.specs(options.NoDeadlock), Warnings: m.Notes}, nil
}

// A module is a model whose states are not known yet.
type module struct {
	*core.Model
	root *resolve.Root
}

func (m *module) specs(noDeadlock bool) []*ir.Spec {
	var specs []*ir.Spec
	for _, invariant := range m.Invariants {
		specs = append(specs, newSpec(&property{Named: invariant, role: invariantRole}))
	}
	for _, named := range m.Properties {
		specs = append(specs, newSpec(&property{Named: named}))
	}
	if m.CheckDeadlock && !noDeadlock && m.Next != nil {
		enabled := core.Named{Name: "Deadlock", Expr: core.New(core.Enabled, m.Next.Pos, m.Next)}
		specs = append(specs, newSpec(&property{Named: enabled, role: deadlockRole}))
	}
	return specs
}

// ParseSpec reads a formula, which means what it would as a PROPERTY.
func (m *module) ParseSpec(formula *ir.Source) (*ir.Spec, error) {
	e, err := m.root.Expr(formula)
	if err != nil {
		return nil, err
	}
	spec := newSpec(&property{Named: core.Named{Expr: e}, role: formulaRole})
	if e.Level == core.StateLevel {
		spec.Notes = []string{"a state predicate is checked in the initial states only; put [] before an invariant"}
	}
	return spec, nil
}

// Notation is that of TLA+.
func (m *module) Notation() ir.Notation {
	return ir.Notation{
		True: "TRUE", False: "FALSE", Not: "~", And: `/\`, Or: `\/`, Equal: "=", NotEqual: "#", BareBooleans: true,
	}
}

func errorAt(pos ir.Pos, format string, args ...any) error {
	return ir.Diagnostics{{Pos: pos, Message: fmt.Sprintf(format, args...)}}
}

// isFault tells a mistake in the model from a limit.
func isFault(err error) bool {
	_, is := errors.AsType[ir.Diagnostics](err)
	return is
}

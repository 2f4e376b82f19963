// Package resolve turns a TLA+ module and its configuration into a core.Model.
//
// It works in two passes. The first declares the names of the root module, and
// applies the configuration to them. The second resolves each definition that is
// needed. An INSTANCE declares its module again, with the substitutions in place
// of its constants and variables.
package resolve

import (
	"fmt"
	"sync"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/config"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// A Define replaces the value that the configuration gives to a constant.
type Define struct{ Name, Value string }

// Options are what a module needs besides its text.
type Options struct {
	Config  *ir.Source // may be nil
	Defines []Define
	// Find returns the text of a module, or nil if there is none.
	Find func(name string) (*ir.Source, error)
}

// A Root is a model, with the scope of its root module.
type Root struct {
	Model *core.Model

	lock     sync.Mutex
	resolver *resolver
}

type resolver struct {
	model *core.Model
	root  scope
	library

	overrides   map[target]*symbol
	overridden  map[*core.Expr]*symbol // new calls of replacements, with what was written
	modelValues map[string]value.Value
	constants   []*symbol // of the root module
	assumptions []*symbol // likewise

	pending []func()              // work that waits until the names around it are declared
	checked map[*syntax.Unit]bool // resolved at least once, if only to find its faults
	fresh   []*core.Def           // not analysed yet

	errs  ir.Diagnostics
	depth int
	work  int
}

// Load reads a module, the modules that it needs, and its configuration.
func Load(source *ir.Source, options Options) (*Root, error) {
	module, err := syntax.Parse(source)
	if err != nil {
		return nil, err
	}
	settings, err := readSettings(options)
	if err != nil {
		return nil, err
	}
	r := &resolver{
		model:       &core.Model{Name: module.Name.Text, Names: &value.Names{}, CheckDeadlock: true},
		library:     newLibrary(options.Find),
		overrides:   map[target]*symbol{},
		overridden:  map[*core.Expr]*symbol{},
		modelValues: map[string]value.Value{},
		checked:     map[*syntax.Unit]bool{},
	}
	if err := r.load(module); err != nil {
		return nil, err
	}
	for _, m := range r.parsed {
		if m.Doubt.Pos.Source != nil {
			r.model.Notes = append(r.model.Notes, m.Doubt)
		}
	}
	r.orderStrings(settings)
	r.build(module, settings)
	if r.untranslated.Source != nil && (len(r.errs) > 0 || r.model.Next == nil) {
		const message = "this PlusCal algorithm has no translation; run the translator (pcal.trans) on the file first"
		return nil, append(ir.Diagnostics{{Pos: r.untranslated, Message: message}}, r.errs...)
	}
	if len(r.errs) > 0 {
		return nil, r.errs.Err()
	}
	return &Root{Model: r.model, resolver: r}, nil
}

// build stops after the first stage with a fault, since later ones would only echo it.
func (r *resolver) build(module *syntax.Module, s settings) {
	var sections map[string][]config.Name
	for _, stage := range []func(){
		func() { r.root = r.declareModule(module, newContext(), language) },
		r.replaceStandIns,
		func() { r.assignConstants(s) },
		r.finish,
		func() { r.requireConstants(s) },
		func() { sections = r.readSections(s) },
		func() { r.applySections(s.source, sections) },
	} {
		r.try(stage)
		if len(r.errs) > 0 {
			return
		}
	}
}

// Expr reads an expression in the scope of the root module.
// It may also name model values, and the operators of Knowledge and the standard modules.
func (root *Root) Expr(formula *ir.Source) (*core.Expr, error) {
	n, err := syntax.Expression(formula)
	if err != nil {
		return nil, err
	}
	root.lock.Lock()
	defer root.lock.Unlock()
	r := root.resolver
	r.errs, r.work = nil, 0
	e := r.closed(n, r.formulaScope())
	if len(r.errs) > 0 {
		return nil, r.errs.Err()
	}
	return e, nil
}

// formulaScope adds the primitives and the model values to the root module, where it leaves their names free.
func (r *resolver) formulaScope() scope {
	in := r.root.child()
	offer := func(sym *symbol) {
		if r.root.find(sym.Text) == nil {
			in.add(sym, false)
		}
	}
	for _, e := range primitives.entries {
		offer(e.symbol)
	}
	for name, v := range r.modelValues {
		offer(literalSymbol(name, v))
	}
	return in
}

// closed resolves and analyses an expression that is in no definition.
func (r *resolver) closed(n *syntax.Node, in scope) *core.Expr {
	def := r.newDef("", n.Pos, nil)
	r.later(def, func() *core.Expr { return r.expr(n, in) })
	r.finish()
	return def.Body
}

// fail abandons the work up to the nearest try.
func fail(pos ir.Pos, format string, args ...any) {
	panic(ir.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// try records the fault with which f fails, if any.
func (r *resolver) try(f func()) {
	depth := r.depth
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case ir.Diagnostic:
			r.errs.Add(cause.Pos, cause.Message)
			r.depth = depth
		default:
			panic(cause)
		}
	}()
	f()
}

// once returns a function that keeps f's result. An override or a selector can make f need that result.
func once[T any](pos ir.Pos, f func() T) func() T {
	var result T
	var running, done bool
	return func() T {
		if running {
			fail(pos, "this depends on itself")
		}
		if !done {
			running = true
			defer func() { running = false }()
			result = f()
			done = true
		}
		return result
	}
}

func (r *resolver) note(pos ir.Pos, format string, args ...any) {
	notes := ir.Diagnostics(r.model.Notes)
	notes.Add(pos, fmt.Sprintf(format, args...))
	r.model.Notes = notes
}

// maxDepth is above any depth that the parser accepts. Only selectors and instances can pass it.
const maxDepth = 25 * ir.MaxNesting

// spend counts work against the limit. A unit is about the memory of one expression.
func (r *resolver) spend(pos ir.Pos, units int) {
	r.work += units
	if r.work > ir.MaxExpansion {
		fail(pos, "with its instances, this model has over %d expressions, which is the limit", ir.MaxExpansion)
	}
}

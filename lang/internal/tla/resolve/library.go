package resolve

import (
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/syntax"
)

// A library holds the modules of a model.
type library struct {
	find func(name string) (*ir.Source, error)

	modules map[string]*syntax.Module // nil for one that was sought in vain
	builtIn map[*syntax.Module]bool
	shared  map[*syntax.Module]scope // the built-in modules that are declared

	parsed       []*syntax.Module // each before those that it imports
	completed    []*syntax.Module // each after them
	untranslated ir.Pos
	// partial is whether a theorem library was left unread, so that some names are unknown.
	partial bool
}

func newLibrary(find func(string) (*ir.Source, error)) library {
	return library{
		find:    find,
		modules: map[string]*syntax.Module{},
		builtIn: map[*syntax.Module]bool{},
		shared:  map[*syntax.Module]scope{},
	}
}

// load reads all that m imports. A missing module is not a fault yet, since it may be a submodule.
func (l *library) load(m *syntax.Module, importers ...string) error {
	l.modules[m.Name.Text] = m
	l.parsed = append(l.parsed, m)
	if m.PlusCal.Source != nil {
		l.untranslated = m.PlusCal
	}
	importers = append(importers, m.Name.Text)
	for _, name := range m.Imports {
		if first := slices.Index(importers, name.Text); first >= 0 {
			cycle := strings.Join(importers[first:], ", then ")
			return errorAt(name.Pos, "these modules need each other: "+cycle+", then "+name.Text)
		}
		if _, sought := l.modules[name.Text]; sought {
			continue
		}
		imported, err := l.read(name)
		if imported == nil && err == nil {
			imported, err = l.parsed[0].Appended(name.Text)
		}
		l.modules[name.Text] = imported
		if imported != nil {
			err = l.load(imported, importers...)
		}
		if err != nil {
			return err
		}
	}
	l.completed = append(l.completed, m)
	return nil
}

func (l *library) read(name syntax.Word) (*syntax.Module, error) {
	if l.find == nil || alwaysBuiltIn[name.Text] {
		return l.readBuiltIn(name.Text)
	}
	source, err := l.find(name.Text)
	if err != nil {
		return nil, errorAt(name.Pos, "cannot read the module "+name.Text+": "+err.Error())
	}
	if source == nil || builtInSource(name.Text) != nil && strings.Contains(source.Text, builtInMark) {
		return l.readBuiltIn(name.Text)
	}
	m, err := syntax.Parse(source)
	if err == nil && m.Name.Text != name.Text {
		return nil, errorAt(m.Name.Pos, "this module must be named "+name.Text+", like its file")
	}
	return m, err
}

func (l *library) readBuiltIn(name string) (*syntax.Module, error) {
	source := builtInSource(name)
	if source == nil && isTheoremLibrary(name) {
		source = theoremLibrary(name)
		l.partial = true
	}
	if source == nil {
		return nil, nil
	}
	m, err := syntax.Parse(source)
	l.builtIn[m] = true
	return m, err
}

func errorAt(pos ir.Pos, message string) error { return ir.Diagnostics{{Pos: pos, Message: message}} }

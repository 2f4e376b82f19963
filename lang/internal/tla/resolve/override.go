package resolve

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
)

// A target is what an assignment replaces. As in TLC, a definition that is named through an
// INSTANCE is apart from its uses inside that module, unless the assignment names the module.
type target struct {
	unit, via  *syntax.Unit
	everywhere bool
}

func (sym *symbol) target() target { return target{unit: sym.unit, via: sym.via} }

// effective returns what the configuration puts in place of sym, or else sym.
func (r *resolver) effective(sym *symbol, at ir.Pos) *symbol {
	for _, t := range []target{sym.target(), {unit: sym.unit, everywhere: true}} {
		if replacement := r.overrides[t]; replacement != nil {
			return replacement
		}
	}
	if sym.apply == nil {
		fail(at, "%s is an ASSUME ... PROVE, which is not a formula", sym.Text)
	}
	return sym
}

// restoreOriginals lets a replacement build on what it replaces, as TLC does:
// after Init <- MCInit, the Init in MCInit == Init /\ P is still the original.
// A constant has no original, so one that its replacement uses makes that recursive.
func (r *resolver) restoreOriginals() {
	searched := map[*core.Def]bool{}
	var circular []*core.Expr
	for use := range r.overridden {
		if searched[use.Def] {
			continue
		}
		searched[use.Def] = true
		core.Walk(use.Def.Body, func(e *core.Expr) bool {
			if e.Def == use.Def && r.overridden[e] != nil {
				circular = append(circular, e)
			}
			return true
		})
	}
	for _, e := range circular {
		if original := r.overridden[e]; original != nil {
			delete(r.overridden, e)
			*e = *original.apply(e.Pos, e.Args)
		}
	}
}

func (r *resolver) symbolNamed(name syntax.Word) *symbol {
	sym, path := (&reference{resolver: r, in: r.root}).follow(pathNode(name))
	if len(path) > 1 || sym.apply == nil {
		fail(name.Pos, "%s is not a constant or a definition", name.Text)
	}
	return sym
}

func (r *resolver) assignConstants(s settings) {
	tables := map[target]*core.Def{}
	for _, a := range s.assignments {
		r.try(func() { r.assign(a, tables) })
	}
}

func (r *resolver) assign(a assignment, tables map[target]*core.Def) {
	name := a.name()
	sym := r.assigned(a)
	if sym == nil {
		r.value(a.Value, a.source) // it may still introduce a model value
		return
	}
	t := sym.target()
	t.everywhere = a.Module != nil
	switch {
	case a.Sign == "<-":
		r.overrides[t] = r.replacement(a, sym)
	case len(a.Args) != len(sym.params):
		fail(name.Pos, "%s takes %s, not %d; to replace it with an operator, write %[1]s <- Other",
			name.Text, arguments(len(sym.params)), len(a.Args))
	case len(a.Args) == 0:
		r.overrides[t] = literalSymbol(name.Text, r.value(a.Value, a.source))
	default:
		if tables[t] == nil {
			tables[t], r.overrides[t] = r.newTable(sym, name.Pos)
		}
		r.addRow(tables[t], a)
	}
}

// assigned returns the constant or definition that a assigns, or nil if a has no effect.
func (r *resolver) assigned(a assignment) *symbol {
	name := a.name()
	if a.Module != nil {
		return r.definitionIn(wordAt(a.source, *a.Module), name)
	}
	if a.Sign == "=" && r.root.find(steps(pathNode(name))[0].Text) == nil {
		r.reportUnknown(a)
		return nil
	}
	sym := r.symbolNamed(name)
	if sym.unit == nil {
		fail(name.Pos, "%s is not a constant or a definition, so it cannot be replaced", name.Text)
	}
	if sym.via != nil {
		r.note(name.Pos, "as in TLC, this does not replace the uses of %s inside %s; for that, write [%[2]s] after %s",
			sym.Text, sym.via.Module.Text, a.Sign)
	}
	return sym
}

func (r *resolver) reportUnknown(a assignment) {
	name := a.name()
	if a.isDefine {
		var known []string
		for _, c := range r.constants {
			known = append(known, c.Text)
		}
		fail(ir.Pos{}, "%v", ir.Unknown("constant", name.Text, known))
	}
	if a.Value.Word == nil || a.Value.Word.Text != name.Text {
		r.note(name.Pos, "%s is ignored, since the module has no such constant%s", name.Text, suggestOther(name.Text, r.root))
	}
}

// definitionIn finds a definition in a module or in those that it imports, for Name <- [Module] Other.
func (r *resolver) definitionIn(module, name syntax.Word) *symbol {
	if r.modules[module.Text] == nil {
		fail(module.Pos, "the model has no module %s", module.Text)
	}
	queue := []*syntax.Module{r.modules[module.Text]}
	for i := 0; i < len(queue); i++ {
		m := queue[i]
		for _, u := range m.Units {
			switch {
			case u.Name.Text != name.Text:
			case r.builtIn[m]:
				return r.builtInScope(m).find(name.Text)
			case u.Body != nil:
				return &symbol{Word: u.Name, unit: u, params: arities(u.Params)}
			}
		}
		for _, imported := range m.Imports {
			if next := r.modules[imported.Text]; next != nil && !slices.Contains(queue, next) {
				queue = append(queue, next)
			}
		}
	}
	fail(name.Pos, "the module %s has no definition %s", module.Text, name.Text)
	return nil
}

func (r *resolver) replacement(a assignment, old *symbol) *symbol {
	if a.Value.Word == nil || len(a.Args) > 0 {
		fail(a.source.At(a.Value.Pos.Offset), "<- replaces a name with that of a definition; give a value with =")
	}
	name := wordAt(a.source, *a.Value.Word)
	sym := r.symbolNamed(name)
	if !slices.Equal(sym.params, old.params) {
		fail(name.Pos, "%s cannot replace %s, since their parameters differ", name.Text, old.Text)
	}
	if !sym.isParameter() {
		return sym
	}
	// The value of that constant may be given further on.
	params, uses := freshParameters(len(sym.params), name.Pos)
	def := r.newDef(sym.Text, name.Pos, params)
	r.later(def, func() *core.Expr { return r.effective(sym, name.Pos).apply(name.Pos, uses) })
	return callSymbol(def)
}

func callSymbol(def *core.Def) *symbol {
	return &symbol{apply: func(pos ir.Pos, args []*core.Expr) *core.Expr { return call(def, pos, args) }}
}

// newTable starts an operator that the configuration gives point by point, as in F(1, 2) = 3.
func (r *resolver) newTable(old *symbol, pos ir.Pos) (*core.Def, *symbol) {
	params, _ := freshParameters(len(old.params), pos)
	def := r.newDef(old.Text, pos, params)
	def.Body = core.New(core.Case, pos)
	return def, callSymbol(def)
}

func (r *resolver) addRow(table *core.Def, a assignment) {
	pos := a.name().Pos
	var matches []*core.Expr
	for i, arg := range a.Args {
		given := core.Constant(r.value(arg, a.source), pos)
		matches = append(matches, core.New(core.Equal, pos, bound(table.Params[i], pos), given))
	}
	result := core.Constant(r.value(a.Value, a.source), pos)
	table.Body.Args = append(table.Body.Args, junction(core.And, pos, matches), result)
}

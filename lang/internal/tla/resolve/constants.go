package resolve

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/config"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// settings are a configuration and the values of -D.
type settings struct {
	source      *ir.Source
	sections    []config.Section
	assignments []assignment
}

// An assignment is one line of a CONSTANT section, or one -D.
type assignment struct {
	config.Constant
	source   *ir.Source
	isDefine bool
}

func (a assignment) name() syntax.Word { return wordAt(a.source, a.Name) }

func wordAt(source *ir.Source, name config.Name) syntax.Word {
	return syntax.Word{Text: name.Text, Pos: source.At(name.Pos.Offset)}
}

func readSettings(options Options) (settings, error) {
	s := settings{source: options.Config}
	if s.source != nil {
		file, err := config.Parse(s.source)
		if err != nil {
			return s, err
		}
		s.sections = file.Sections
	}
	for _, section := range s.sections {
		for _, c := range section.Constants {
			s.assignments = append(s.assignments, assignment{Constant: c, source: s.source})
		}
	}
	for _, define := range options.Defines {
		source := &ir.Source{Name: "-D " + define.Name, Text: define.Value}
		v, err := config.ParseValue(source)
		if err != nil {
			return s, err
		}
		s.replace(assignment{config.Constant{Name: config.Name{Text: define.Name}, Sign: "=", Value: *v}, source, true})
	}
	return s, nil
}

// replace puts a where the configuration assigns that name, since the order of values depends on it.
func (s *settings) replace(a assignment) {
	same := func(old assignment) bool { return old.Name.Text == a.Name.Text && old.Module == nil }
	at := slices.IndexFunc(s.assignments, same)
	if at < 0 {
		at = len(s.assignments)
	}
	s.assignments = slices.Insert(slices.DeleteFunc(s.assignments, same), at, a)
}

// texts returns the strings and model values, in order.
func (s settings) texts() []string {
	var texts []string
	var collect func(...config.Value)
	collect = func(values ...config.Value) {
		for _, v := range values {
			if v.String != nil {
				texts = append(texts, *v.String)
			}
			if v.Word != nil {
				texts = append(texts, v.Word.Text)
			}
			collect(slices.Concat(v.Elems, v.Items)...)
		}
	}
	for _, a := range s.assignments {
		if a.Sign == "=" {
			collect(append(a.Args, a.Value)...)
		}
	}
	return texts
}

func (r *resolver) assignConstants(s settings) {
	tables := map[*syntax.Unit]*core.Def{}
	for _, a := range s.assignments {
		r.try(func() { r.assign(a, tables) })
	}
}

func (r *resolver) assign(a assignment, tables map[*syntax.Unit]*core.Def) {
	name := a.name()
	target := r.target(a)
	switch {
	case target == nil:
		// TLC allows a = a with no constant a, to introduce a model value.
		r.value(a.Value, a.source)
	case a.Sign == "<-":
		r.overrides[target.unit] = r.replacement(a, target)
	case len(a.Args) != len(target.params):
		fail(name.Pos, "%s takes %s; replace it with an operator, as in %[1]s <- Other", name.Text, arguments(len(target.params)))
	case len(a.Args) == 0:
		r.overrides[target.unit] = literalSymbol(name.Text, r.value(a.Value, a.source))
	default:
		r.addRow(a, target, tables)
	}
}

// target returns the constant or definition that a assigns, or nil if a has no effect.
func (r *resolver) target(a assignment) *symbol {
	name := a.name()
	var sym *symbol
	switch {
	case a.Module != nil:
		sym = r.definitionIn(wordAt(a.source, *a.Module), name)
	case a.isDefine && r.root.find(name.Text) == nil:
		var known []string
		for _, c := range r.constants {
			known = append(known, c.Text)
		}
		fail(ir.Pos{}, "%v", ir.Unknown("constant", name.Text, known))
	case a.Sign == "=" && r.root.find(steps(pathNode(name))[0].Text) == nil:
		if a.Value.Word == nil || a.Value.Word.Text != name.Text {
			r.note(name.Pos, "%s is ignored, since the module has no such constant%s", name.Text, suggestOther(name.Text, r.root))
		}
		return nil
	default:
		sym, _ = r.follow(pathNode(name), r.root)
	}
	if sym.unit == nil {
		fail(name.Pos, "%s is not a constant or a definition, so it cannot be replaced", name.Text)
	}
	return sym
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
				return r.declareModule(m, newContext(), language).find(name.Text)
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

func (r *resolver) replacement(a assignment, target *symbol) *symbol {
	if a.Value.Word == nil || len(a.Args) > 0 {
		fail(a.source.At(a.Value.Pos.Offset), "<- replaces a name with that of a definition; give a value with =")
	}
	name := wordAt(a.source, *a.Value.Word)
	sym, path := r.follow(pathNode(name), r.root)
	if len(path) > 1 || sym.apply == nil {
		fail(name.Pos, "%s is not a definition", name.Text)
	}
	if !slices.Equal(sym.params, target.params) {
		fail(name.Pos, "%s cannot replace %s, since their parameters differ", name.Text, target.Text)
	}
	if sym.unit == nil || !sym.isParameter {
		return sym
	}
	// The value of a constant may be given further on.
	return &symbol{Word: sym.Word, params: sym.params, apply: func(pos ir.Pos, args []*core.Expr) *core.Expr {
		params, uses := freshParameters(len(args), pos)
		def := r.newDef(sym.Text, pos, params)
		r.later(def, func() *core.Expr {
			r.spend(name.Pos, ir.MaxNesting) // so that constants that replace each other soon reach the limit
			return r.effective(sym, pos).apply(pos, uses)
		})
		return call(def, pos, args)
	}}
}

// addRow reads F(1, 2) = 3, which gives an operator's value at one point.
func (r *resolver) addRow(a assignment, target *symbol, tables map[*syntax.Unit]*core.Def) {
	pos := a.name().Pos
	def := tables[target.unit]
	if def == nil {
		params, _ := freshParameters(len(a.Args), pos)
		def = r.newDef(target.Text, pos, params)
		def.Body = core.New(core.Case, pos)
		tables[target.unit] = def
		apply := func(pos ir.Pos, args []*core.Expr) *core.Expr { return call(def, pos, args) }
		r.overrides[target.unit] = &symbol{Word: target.Word, params: target.params, apply: apply}
	}
	var matches []*core.Expr
	for i, arg := range a.Args {
		matches = append(matches, core.New(core.Equal, pos, bound(def.Params[i], pos), core.Constant(r.value(arg, a.source), pos)))
	}
	def.Body.Args = append(def.Body.Args, junction(core.And, pos, matches), core.Constant(r.value(a.Value, a.source), pos))
}

func (r *resolver) value(v config.Value, source *ir.Source) (result value.Value) {
	pos := source.At(v.Pos.Offset)
	var parts []value.Value
	for _, part := range slices.Concat(v.Elems, v.Items) {
		parts = append(parts, r.value(part, source))
	}
	switch {
	case v.UpTo != "":
		return value.Interval(number(v.Number, pos).Int(), number(v.UpTo, pos).Int())
	case v.Number != "":
		return number(v.Number, pos)
	case v.String != nil:
		return r.model.Names.String(*v.String)
	case v.Word != nil:
		return r.wordValue(v.Word.Text)
	}
	build := value.Set
	if v.IsTuple {
		build = value.Tuple
	}
	if err := value.Catch(func() { result = build(parts...) }); err != nil {
		fail(pos, "%v", err)
	}
	return result
}

func (r *resolver) wordValue(word string) value.Value {
	if word == "TRUE" || word == "FALSE" {
		return value.Bool(word == "TRUE")
	}
	if !r.modelValues[word].Valid() {
		r.modelValues[word] = r.model.Names.Model(word)
	}
	return r.modelValues[word]
}

// requireConstants checks that each constant has a value, and lists the values and the assumptions.
func (r *resolver) requireConstants(s settings) {
	if s.source == nil && len(r.model.Variables) > 0 {
		return // the caller has more to say of a missing configuration
	}
	for _, c := range r.constants {
		if r.overrides[c.unit] == nil {
			r.errs.Add(c.Pos, "the constant "+c.Text+" has no value; give it one in the configuration, or with -D")
		} else if len(c.params) == 0 {
			r.model.Constants = append(r.model.Constants, core.Named{Name: c.Text, Expr: r.constantValue(c, "constant")})
		}
	}
	for _, a := range r.assumptions {
		r.model.Assumes = append(r.model.Assumes, core.Named{Name: a.Text, Expr: r.constantValue(a, "assumption")})
	}
}

func (r *resolver) constantValue(sym *symbol, role string) *core.Expr {
	e := r.effective(sym, sym.Pos).apply(sym.Pos, nil)
	r.finish()
	if e.Levelled().Level > core.ConstantLevel {
		fail(sym.Pos, "this %s depends on a variable", role)
	}
	if e.Op == core.Call && sym.unit.Kind == syntax.Assumption {
		return e.Def.Body
	}
	return e
}

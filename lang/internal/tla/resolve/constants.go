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
		if r.overrides[c.target()] == nil {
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

package resolve

import (
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/config"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// pathNode returns the expression for a name of the configuration, such as Inv or TC!Spec.
func pathNode(name syntax.Word) *syntax.Node {
	parts := strings.Split(name.Text, "!")
	n := &syntax.Node{Kind: syntax.Name, Pos: name.Pos, Text: parts[0]}
	for _, part := range parts[1:] {
		n = &syntax.Node{Kind: syntax.Select, Pos: name.Pos, Text: part, Args: []*syntax.Node{n}}
	}
	return n
}

// readSections returns the names after each keyword that lists formulas, and deals with the other keywords.
func (r *resolver) readSections(s settings) map[string][]config.Name {
	names := map[string][]config.Name{}
	for _, section := range s.sections {
		pos := s.source.At(section.Pos.Offset)
		switch keyword := section.Keyword; {
		case section.Deadlock != "":
			r.model.CheckDeadlock = section.Deadlock == "TRUE"
		case len(section.Names) == 0:
		case keyword == "SYMMETRY":
			r.note(pos, "SYMMETRY is ignored: all states are counted")
		case keyword == "ALIAS":
			r.note(pos, "ALIAS is ignored: traces show the variables")
		case keyword == "VIEW":
			r.errs.Add(pos, "VIEW is not supported; without it, states that differ in any variable are distinct")
		case keyword == "POSTCONDITION", keyword[0] == '_':
			r.errs.Add(pos, keyword+" is not supported")
		default:
			names[keyword] = append(names[keyword], section.Names...)
		}
	}
	return names
}

func (r *resolver) applySections(source *ir.Source, sections map[string][]config.Name) {
	formulas := func(keyword string, highest core.Level) []core.Named {
		var list []core.Named
		for _, name := range sections[keyword] {
			if !slices.ContainsFunc(list, func(n core.Named) bool { return n.Name == name.Text }) {
				list = append(list, r.formula(wordAt(source, name), keyword, highest))
			}
		}
		return list
	}
	single := func(keyword string, highest core.Level) *core.Expr {
		list := formulas(keyword, highest)
		if len(list) > 1 {
			r.errs.Add(wordAt(source, sections[keyword][1]).Pos, keyword+" takes one name")
		}
		if len(list) == 0 {
			return nil
		}
		return list[0].Expr
	}
	m := r.model
	m.Init = single("INIT", core.StateLevel)
	m.Next = single("NEXT", core.ActionLevel)
	spec := single("SPECIFICATION", core.TemporalLevel)
	m.Invariants = formulas("INVARIANT", core.StateLevel)
	m.Properties = formulas("PROPERTY", core.TemporalLevel)
	m.Constraints = formulas("CONSTRAINT", core.StateLevel)
	m.ActionConstraints = formulas("ACTION_CONSTRAINT", core.ActionLevel)
	if len(r.errs) > 0 {
		return
	}
	first := func(keywords ...string) ir.Pos {
		i := slices.IndexFunc(keywords, func(keyword string) bool { return len(sections[keyword]) > 0 })
		return wordAt(source, sections[keywords[i]][0]).Pos
	}
	switch {
	case spec != nil && (m.Init != nil || m.Next != nil):
		fail(first("INIT", "NEXT"), "a configuration has either SPECIFICATION, or INIT and NEXT")
	case spec != nil:
		r.splitSpecification(spec, first("SPECIFICATION"))
	case (m.Init == nil) != (m.Next == nil):
		fail(first("INIT", "NEXT"), "INIT and NEXT must be given together")
	case m.Init == nil && len(m.Invariants)+len(m.Properties) > 0:
		fail(first("INVARIANT", "PROPERTY"), "there is no behaviour to check this on; add SPECIFICATION, or INIT and NEXT")
	}
}

// formula resolves a name of the configuration. The result is placed at its definition.
func (r *resolver) formula(name syntax.Word, keyword string, highest core.Level) core.Named {
	if r.root.find(name.Text) == nil {
		if hint := ir.Suggest(name.Text, config.Keywords()); hint != "" && name.Text == strings.ToUpper(name.Text) {
			fail(name.Pos, "%s is neither defined nor a keyword%s", name.Text, hint)
		}
	}
	e := r.closed(pathNode(name), r.root)
	switch level := e.Level; {
	case level > highest:
		r.errs.Add(name.Pos, name.Text+" is "+levelNames[level]+", but "+keyword+" takes at most "+levelNames[highest])
	case level == core.ActionLevel && keyword == "PROPERTY":
		r.errs.Add(name.Pos, name.Text+" is an action, which is no PROPERTY; to check every step, write [][A]_vars")
	}
	if e.Def != nil {
		e.Pos = e.Def.Pos
	}
	return core.Named{Name: name.Text, Expr: e}
}

// splitSpecification sorts the conjuncts of Init /\ [][Next]_v /\ Fairness.
func (r *resolver) splitSpecification(spec *core.Expr, pos ir.Pos) {
	m := r.model
	var initial []*core.Expr
	var split func(written *core.Expr)
	split = func(written *core.Expr) {
		r.spend(pos, 1)
		if written.Level <= core.StateLevel {
			initial = append(initial, written)
			return
		}
		switch e := r.unfold(written); {
		case e.Level <= core.StateLevel: // an argument counts only under ENABLED
			split(e)
		case e.Level == core.ActionLevel:
			fail(written.Pos, "an action cannot be a conjunct of a SPECIFICATION; write [][Next]_vars")
		case e.Op == core.And:
			for _, conjunct := range e.Args {
				split(conjunct)
			}
		case e.Op == core.TemporalExists:
			fail(e.Pos, `\EE is not supported in a SPECIFICATION; check the formula inside it`)
		case e.Op != core.Always || r.unfold(e.Args[0]).Op != core.BoxAction:
			m.Fairness = append(m.Fairness, written)
		case m.Next != nil:
			fail(e.Pos, "a SPECIFICATION can have only one conjunct of the form [][Next]_vars")
		default:
			box := r.unfold(e.Args[0])
			m.Next, m.Subscript = box.Args[0], box.Args[1]
		}
	}
	split(spec)
	if len(initial) == 0 && len(m.Variables) == 0 {
		initial = append(initial, core.Constant(value.True, pos))
	}
	if len(initial) == 0 || m.Next == nil {
		fail(pos, `a SPECIFICATION must have the form Init /\ [][Next]_vars, with any fairness after it`)
	}
	m.Init = junction(core.And, initial[0].Pos, initial)
}

// unfold replaces calls and LETs at the top of e by what they stand for.
func (r *resolver) unfold(e *core.Expr) *core.Expr {
	for {
		switch {
		case e.Op == core.Let:
			e = e.Args[0]
		case e.Op == core.Call && !e.Def.Recursive:
			r.spend(e.Pos, 1)
			e = core.Expand(e)
		default:
			return e
		}
	}
}

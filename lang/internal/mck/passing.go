package mck

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// This file spells conditions in a protocol's own names, and passes it the variables that it lacks.

// An argument is a variable that a protocol is to be passed as well.
type argument struct {
	name, variable string // in the protocol, and outside
	// own says that each agent gets just the element with its own indices.
	own  bool
	used bool
}

// inOwnNames translates a condition for the protocol that an agent runs, if there is one.
func (r *rewriter) inOwnNames(text string, a *agent) string {
	if a == nil {
		return text
	}
	aliases := aliasesOf(a)
	ed := newEditor(text)
	for i, token := range ed.tokens {
		if token.Type != scan.Ident || ed.word(i-1) == "." {
			continue
		}
		last, name := longestAlias(ed, i, aliases)
		if name == "" && r.variableNamed(token.Value).typ != nil {
			arg := r.argumentFor(a, token.Value)
			last, name = longestAlias(ed, i, map[string]string{arg.passedTo(a): arg.name})
		}
		if name != "" {
			ed.replace(i, last, name)
		}
	}
	return ed.result()
}

// aliasesOf returns an agent's parameters and locals, by the names that they have outside.
func aliasesOf(a *agent) map[string]string {
	aliases := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(a.symbols)) {
		if s := a.symbols[name]; s.cell != nil {
			aliases[nameOf(s.cell)] = name
		}
	}
	return aliases
}

func nameOf(storage *cell) string {
	if storage.variable != nil {
		return storage.variable.Name
	}
	first := nameOf(storage.parts[0])
	return first[:strings.LastIndexAny(first, "[.")]
}

// longestAlias returns the alias for the most tokens from first on, and the last of those.
func longestAlias(ed *editor, first int, aliases map[string]string) (last int, alias string) {
	for end := first; end < len(ed.tokens); end++ {
		path := ed.text[ed.start(first):ed.end(end)]
		if strings.Contains(path, " ") {
			break
		}
		if aliases[path] != "" {
			last, alias = end, aliases[path]
		}
	}
	return last, alias
}

// variableNamed returns one of the script's variables, or an array of registers. It is zero for any other name.
func (r *rewriter) variableNamed(name string) value {
	if s := r.symbols[name]; s != nil && s.cell != nil {
		return value{typ: s.typ, places: []place{{r.Bool(true), s.cell}}}
	}
	if a := r.arrayNamed(name); a != nil {
		return a.value
	}
	return value{}
}

func (arg *argument) passedTo(a *agent) string {
	if arg.own {
		return memberName(arg.variable, a.args)
	}
	return arg.variable
}

func (r *rewriter) argumentFor(a *agent, variable string) *argument {
	args := r.passed[a.protocol]
	if i := slices.IndexFunc(args, func(arg *argument) bool { return arg.variable == variable }); i >= 0 {
		return args[i]
	}
	arg := &argument{name: variable, variable: variable, own: true}
	for _, other := range r.allAgents {
		if other.protocol == a.protocol {
			arg.own = arg.own && len(other.args) == len(a.args) && r.seesOnlyOwn(other, variable)
		}
	}
	if r.protocolMentions(a.protocol, variable) && (arg.own || a.symbols[variable] != nil) {
		arg.name = r.newWord("my_" + variable)
	}
	r.passed[a.protocol] = append(args, arg)
	return arg
}

// seesOnlyOwn reports whether all that an agent may read of an array is in the element with its own indices.
func (r *rewriter) seesOnlyOwn(a *agent, array string) bool {
	own := r.ownElement(a, array)
	if len(a.args) == 0 || own.typ == nil {
		return false
	}
	readable := slices.Clone(a.Observes)
	for _, register := range r.solution.Memory() {
		if slices.Contains(register.Agents, a.Agent) {
			readable = append(readable, register.Var)
		}
	}
	whole := r.variableNamed(array).places[0].variables()
	readable = slices.DeleteFunc(readable, func(v *ir.Var) bool { return !slices.Contains(whole, v) })
	return includes(own.places[0].variables(), readable)
}

// ownElement is zero if the array has no element with the agent's indices.
func (r *rewriter) ownElement(a *agent, name string) value {
	v := r.variableNamed(name)
	for _, index := range a.args {
		if v.typ.shape != array || positionIn(v.typ.index, index) < 0 {
			return value{}
		}
		v = r.part(v, positionIn(v.typ.index, index))
	}
	return v
}

func (r *rewriter) protocolMentions(p *protocol, word string) bool {
	d, ed := r.declarationOf(p), r.editors[p.source]
	for token := ed.at(d.Pos.Offset); token <= r.lastToken(d); token++ {
		if ed.word(token) == word {
			return true
		}
	}
	return false
}

func (r *rewriter) declarationOf(p *protocol) located {
	all := r.tests.declarations
	return all[slices.IndexFunc(all, func(d located) bool { return d.Protocol == p.protocolDecl })]
}

func (r *rewriter) argumentValue(arg *argument, a *agent) value {
	if arg.own {
		return r.ownElement(a, arg.variable)
	}
	return r.variableNamed(arg.variable)
}

// withArguments adds to a scope what an agent's protocol may be passed.
func (r *rewriter) withArguments(sc scope, a *agent) scope {
	if a == nil {
		return sc
	}
	for _, arg := range r.passed[a.protocol] {
		if sc.bound.find(arg.name) == nil {
			sc = sc.bind(arg.name, r.argumentValue(arg, a))
		}
	}
	return sc
}

// noteUse marks the arguments and the registers that a text needs.
func (r *rewriter) noteUse(text string, parts []guardPart) {
	for _, token := range tokensOf(text) {
		name := token.Value
		if running := parts[0].running; running != nil {
			for _, arg := range r.passed[running.protocol] {
				if arg.name == token.Value {
					arg.used, name = true, arg.variable
				}
			}
		}
		if a := r.arrayNamed(name); a != nil {
			a.used = true
		}
	}
}

// addArguments extends the declarations of protocols and of their agents.
func (r *rewriter) addArguments() {
	extended := map[*protocol]bool{}
	for _, d := range r.tests.declarations {
		if d.Agent == nil || d.Agent.Protocol == nil || len(r.families[d.Agent.Name.Text].members) == 0 {
			continue
		}
		a := r.families[d.Agent.Name.Text].members[0]
		var indices, params, args []string
		for _, b := range d.Agent.Family.all() {
			indices = append(indices, b.name)
		}
		for _, arg := range r.passed[a.protocol] {
			if arg.used {
				params = append(params, arg.name+" : "+typeText(r.argumentValue(arg, a).typ))
				args = append(args, arg.passedTo(&agent{args: indices}))
			}
		}
		r.editors[d.scope.source].extendList(d.Agent.Protocol, args)
		if !extended[a.protocol] {
			r.editors[a.protocol.source].extendList(a.protocol.Name, params)
			extended[a.protocol] = true
		}
	}
}

// extendList adds items to the list in brackets after a protocol's name, which may be missing.
func (e *editor) extendList(name *quoted, items []string) {
	if len(items) == 0 {
		return
	}
	token, text := e.at(name.Pos.Offset), strings.Join(items, ", ")
	if e.word(token+1) != "(" {
		e.insert(e.end(token), " ("+text+")")
		return
	}
	closing := e.closing(token+1, token+1)
	if closing > token+2 {
		text = ", " + text
	}
	e.insert(e.end(closing-1), text)
}

// typeText spells a type as a declaration does.
func typeText(t *typ) string {
	dimensions := ""
	for ; t.name == "" && t.shape == array; t = t.element {
		dimensions += "[" + t.index.String() + "]"
	}
	if t.name == "" && t.shape == queue {
		return fmt.Sprintf("Queue(%s, %d)%s", typeText(t.element), t.size(), dimensions)
	}
	if t.name != "" || t.shape != record {
		return t.String() + dimensions
	}
	var fields []string
	for _, f := range t.fields {
		fields = append(fields, f.name+" : "+typeText(f.typ))
	}
	return "record {" + strings.Join(fields, ", ") + "}" + dimensions
}

package generate

import (
	"fmt"
	"slices"
	"strings"
)

// An isplVar is a Boolean, an enumeration with values, or an integer with bounds.
type isplVar struct {
	name   string
	values []string
	lo, hi int
}

func (v isplVar) isBool() bool { return v.values == nil && v.lo == v.hi }

func (v isplVar) declaration() string {
	switch {
	case v.values != nil:
		return v.name + " : " + braces(v.values)
	case v.isBool():
		return v.name + " : boolean"
	}
	return fmt.Sprintf("%s : %d..%d", v.name, v.lo, v.hi)
}

type isplScope struct {
	dice
	vars []isplVar
}

func (s isplScope) with(prefix string, vars []isplVar) isplScope {
	s.vars = slices.Clone(s.vars)
	for _, v := range vars {
		v.name = prefix + v.name
		s.vars = append(s.vars, v)
	}
	return s
}

// like returns the name of a variable of v's kind, if the scope has one, and else v's.
func (s isplScope) like(v isplVar) string {
	names := []string{v.name}
	for _, other := range s.vars {
		// MCMAS rejects some comparisons of an agent's variable with the Environment's.
		sameOwner := strings.Contains(other.name, ".") == strings.Contains(v.name, ".")
		if sameOwner && other.isBool() == v.isBool() && slices.Equal(other.values, v.values) {
			names = append(names, other.name)
		}
	}
	return s.pick(names...)
}

func (s isplScope) constant(v isplVar) string {
	switch {
	case v.values != nil:
		return s.pick(v.values...)
	case v.isBool():
		return s.pick("true", "false")
	}
	return fmt.Sprint(v.lo + s.IntN(v.hi-v.lo+1))
}

func (s isplScope) value(v isplVar) string {
	crashesMCMAS := v.isBool() && strings.Contains(v.name, ".") // as some A.x & A.y do
	switch {
	case s.chance(55):
		return s.constant(v)
	case v.values != nil || s.chance(20) || crashesMCMAS:
		return s.like(v)
	case v.isBool():
		return s.pick("~"+s.like(v), s.like(v)+s.pick(" & ", " | ", " ^ ")+s.like(v))
	}
	return s.like(v) + s.pick(" + 1", " - 1", " + 1", " * 2", " / 2",
		" + "+s.like(v), " - "+s.like(v), " / "+s.like(v))
}

func (s isplScope) condition(depth int, extra []string) string {
	v := s.vars[s.IntN(len(s.vars))]
	switch {
	case depth > 0 && s.chance(55):
		operand := func() string { return s.condition(depth-1, extra) }
		return fmt.Sprintf("%s(%s %s %s)", s.pick("", "", "", "!"), operand(), s.pick("and", "or"), operand())
	case len(extra) > 0 && s.chance(45):
		return s.pick(extra...)
	case v.values != nil || v.isBool():
		return v.name + s.pick(" = ", " = ", " <> ") + s.value(v)
	}
	return v.name + s.pick(" = ", " < ", " >= ", " <> ", " <= ", " > ") + s.value(v)
}

// An isplModel is the choices that all agents of a random model share.
type isplModel struct {
	dice
	single, interleaved, hasRed bool
	vars                        map[string][]isplVar
	actions                     map[string][]string
	actionTests                 []string
	turns                       []string // the Environment's actions, if it schedules
	public                      int      // how many of the Environment's variables all agents see
	inits                       []string
}

// ISPL returns a random model that MCMAS also accepts.
func ISPL(seed uint64) string {
	d := newDice(seed)
	m := &isplModel{dice: d, single: d.chance(40), interleaved: d.chance(15), hasRed: d.chance(50)}
	return m.write([]string{"Environment", "Ann", "Bob"}[:2+d.IntN(2)])
}

// Scheduled returns a random model in which each evolution line waits for one of the Environment's actions.
func Scheduled(seed uint64) string {
	d := newDice(seed)
	m := &isplModel{dice: d, single: d.chance(60), hasRed: d.chance(50), turns: numbered(4+d.IntN(4), 0, "turn#")}
	return m.write([]string{"Environment", "Ann", "Bob"})
}

func (m *isplModel) write(names []string) string {
	m.vars, m.actions = map[string][]isplVar{}, map[string][]string{}
	for _, name := range names {
		m.declare(name)
	}
	d, text := m.dice, ""
	if m.single {
		text = "Semantics = SA;\n"
	}
	m.public = d.IntN(2)
	everything := isplScope{dice: d}
	for _, name := range names {
		text += m.agent(name).String()
		everything = everything.with(name+".", m.vars[name])
	}
	if len(m.inits) == 0 {
		m.inits = []string{everything.vars[0].name + " = " + everything.constant(everything.vars[0])}
	}
	var propositions []string
	for _, name := range []string{"p", "q", "r"} {
		propositions = append(propositions, name+" if "+everything.condition(1, nil))
	}
	text += isplSection("Evaluation", propositions...)
	text += isplSection("InitStates", strings.Join(m.inits, " and "))
	text += isplSection("Groups", "g = "+braces(d.some(names)), "h = "+braces(d.some(names)))
	return text + isplFormulas(d, names, m.hasRed)
}

func (m *isplModel) declare(agent string) {
	for i := range 1 + m.IntN(2) {
		v := isplVar{name: fmt.Sprint(strings.ToLower(agent[:1]), i)}
		switch m.IntN(3) {
		case 0:
			v.values = []string{"ice", "fog", "sun"}[:2+m.IntN(2)]
		case 1:
			v.lo = m.IntN(3) - 1
			v.hi = v.lo + 1 + m.IntN(3)
		}
		m.vars[agent] = append(m.vars[agent], v)
	}
	m.actions[agent] = []string{"go", "stop", "turn"}[:1+m.IntN(3)]
	if agent == "Environment" && m.turns != nil {
		m.actions[agent] = m.turns
	}
	for _, action := range m.actions[agent] {
		m.actionTests = append(m.actionTests, agent+".Action = "+action)
	}
}

func (m *isplModel) agent(name string) isplAgent {
	a := isplAgent{name: name, actions: m.actions[name]}
	scope := isplScope{dice: m.dice}.with("", m.vars[name])
	if name != "Environment" {
		all := m.vars["Environment"]
		seen := all[:m.public+m.IntN(len(all)-m.public+1)]
		scope = scope.with("Environment.", seen)
		for _, v := range seen[m.public:] {
			a.sees = append(a.sees, v.name)
		}
	}
	for i, v := range m.vars[name] {
		if name == "Environment" && i < m.public {
			a.public = append(a.public, v.declaration())
		} else {
			a.private = append(a.private, v.declaration())
		}
		if m.chance(60) {
			m.inits = append(m.inits, name+"."+v.name+" = "+scope.constant(v))
		}
	}
	if m.hasRed {
		a.red = scope.condition(1, nil)
	}
	for range m.IntN(3) {
		a.protocol = append(a.protocol, scope.condition(1, nil)+" : "+braces(m.some(a.actions)))
	}
	if len(a.protocol) == 0 || m.chance(88) {
		a.protocol = append(a.protocol, "Other : "+braces(m.some(a.actions)))
	}
	a.evolution = m.evolution(name, scope)
	return a
}

func (m *isplModel) evolution(agent string, scope isplScope) (lines []string) {
	own, tests := m.vars[agent], slices.Clone(m.actionTests)
	for i := range tests {
		tests[i] = strings.TrimPrefix(tests[i], agent+".")
	}
	for range 1 + m.IntN(4) {
		var assignments []string
		for _, i := range m.Perm(len(own)) {
			if len(assignments) == 0 || !m.single && m.chance(40) {
				assignments = append(assignments, own[i].name+" = "+scope.value(own[i]))
			}
		}
		guard := scope.condition(1, tests)
		if m.turns != nil {
			turn := func() string { return strings.TrimPrefix("Environment.Action = "+m.pick(m.turns...), agent+".") }
			guard = allOf(guard, m.pick(turn(), turn(), anyOf(turn(), turn())))
		}
		lines = append(lines, strings.Join(assignments, " and ")+" if "+guard)
	}
	same := own[0].name + " = " + scope.constant(own[0])
	if m.interleaved && agent != "Environment" {
		return []string{same + " if " + same}
	}
	return lines
}

func isplFormulas(d dice, agents []string, hasRed bool) (text string) {
	plain := logic{dice: d, not: "!", connectives: []string{"and", "or", "->"}}
	plain.atom = func() string { return d.pick("p", "q", "r", "!p", "!q") }
	plain.knows = func(inner string) string {
		if d.chance(50) {
			return fmt.Sprintf("K(%s, %s)", d.pick(agents...), inner)
		}
		return fmt.Sprintf("%s(%s, %s)", d.pick("GK", "DK", "GCK"), d.pick("g", "h"), inner)
	}
	ctl, star := plain, plain
	star.quantified = true
	if hasRed { // MCMAS crashes on the RedStates of an agent that has none
		ctl.extra = func(inner string) string {
			obliged := fmt.Sprintf("O(%s, %s)", d.pick(agents...), inner)
			return d.pick(obliged, d.pick(agents...)+d.pick(".RedStates", ".GreenStates"))
		}
	}
	if d.chance(35) {
		text = isplSection("Fairness", []string{plain.boolean(plain.atom), plain.atom()}[:1+d.IntN(2)]...)
	}
	ctl.strategy = func() string { return d.pick("<g>", "<h>") }
	leaf := func() string { return d.pick(plain.atom(), plain.atom(), plain.knows(plain.path(1, plain.atom))) }
	return text + isplSection("Formulae", ctl.state(1), ctl.state(2), ctl.state(3),
		"AG "+ctl.state(2), "EF "+ctl.state(2), "EX "+ctl.state(2),
		"LTL "+plain.path(2, leaf), "LTL "+plain.path(2, plain.atom), "CTL* "+star.state(3), "CTL* "+star.state(2))
}

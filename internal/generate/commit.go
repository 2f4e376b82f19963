package generate

import (
	"fmt"
	"slices"
	"strings"
)

// An interleaving is guarded actions over shared variables, written as the lines
// of one ISPL agent. The others only observe.
type interleaving struct {
	variables, init, lines, observers []string
	sees                              map[string][]string
}

func (m *interleaving) variable(name, domain, initial string, observers ...string) {
	m.variables = append(m.variables, name+" : "+domain)
	if initial != "" {
		m.init = append(m.init, "Environment."+name+"="+initial)
	}
	if m.sees == nil {
		m.sees = map[string][]string{}
	}
	for _, observer := range slices.Compact(observers) {
		if m.sees[observer] == nil {
			m.observers = append(m.observers, observer)
		}
		m.sees[observer] = append(m.sees[observer], name)
	}
}

func (m *interleaving) action(effect string, guards ...string) {
	m.lines = append(m.lines, effect+" if "+strings.Join(guards, " and "))
}

// text takes propositions in which $ stands for "Environment.".
func (m *interleaving) text(propositions []string, group string, members []string, formulas ...string) string {
	text := idle(isplAgent{name: "Environment", private: m.variables, evolution: m.lines}).String()
	for _, name := range m.observers {
		text += idle(isplAgent{name: name, sees: m.sees[name], private: []string{"on : boolean"},
			evolution: []string{"on=true if on=true"}}).String()
		m.init = append(m.init, name+".on=true")
	}
	return text + strings.ReplaceAll(ending(propositions, m.init, group, members, formulas...), "$", "Environment.")
}

// ACP has the states of examples/acp_sb.mck, or with a reliable broadcast those of acp_nb.mck.
func ACP(n int, reliable bool) string {
	const decision, message = "{undecided, commit, abort}", "{notsent, commit, abort}"
	var m interleaving
	m.variable("calive", "boolean", "true", "Coord")
	m.variable("cfaulty", "boolean", "false", "Coord")
	m.variable("cdecision", decision, "undecided", "Coord")
	for i := 1; i <= n; i++ {
		p, me := at(i, "p#_"), at(i, "P#")
		m.variable(p+"request", "boolean", "false", "Coord", me)
		m.variable(p+"heard", "{waiting, yes, no}", "waiting", "Coord")
		m.variable(p+"broadcast", message, "notsent", "Coord", me)
		m.variable(p+"vote", "{yes, no}", "", me)
		m.variable(p+"alive", "boolean", "true", me)
		m.variable(p+"faulty", "boolean", "false", me)
		m.variable(p+"sent", "boolean", "false", me)
		m.variable(p+"decision", decision, "undecided", me)
		for j := 1; reliable && j <= n; j++ {
			m.variable(p+at(j, "to#"), message, "notsent", at(min(i, j), "P#"), at(max(i, j), "P#"))
		}
	}
	open, asked := "calive=true and cdecision=undecided", allOf(numbered(n, 0, "p#_request=true")...)
	m.action("calive=false and cfaulty=true", "calive=true")
	m.action("cdecision=commit", open, allOf(numbered(n, 0, "p#_heard=yes")...))
	m.action("cdecision=abort", open, allOf(numbered(n, 0, "!(p#_heard=waiting)")...),
		anyOf(numbered(n, 0, "p#_heard=no")...))
	for i := 1; i <= n; i++ {
		p := at(i, "p#_")
		alive, undecided := p+"alive=true", p+"decision=undecided"
		m.action(p+"request=true", "calive=true", p+"request=false")
		for _, v := range []string{"yes", "no"} {
			m.action(p+"heard="+v, open, asked, p+"heard=waiting", p+"sent=true", p+"vote="+v)
		}
		m.action("cdecision=abort", open, asked, p+"heard=waiting", p+"alive=false", p+"sent=false")
		m.action(p+"sent=true", alive, p+"request=true")
		m.action(p+"decision=abort", alive, undecided, p+"sent=true", p+"vote=no")
		m.action(p+"decision=abort", alive, undecided, "calive=false", p+"request=false")
		m.action(p+"alive=false and "+p+"faulty=true", alive)
		for _, d := range []string{"commit", "abort"} {
			m.action(p+"broadcast="+d, "calive=true", "cdecision="+d, p+"broadcast=notsent")
			if reliable {
				m.forward(n, i, d)
			} else {
				m.action(p+"decision="+d, alive, undecided, p+"broadcast="+d)
			}
		}
		if reliable {
			guards := append([]string{alive, undecided, "calive=false"},
				numbered(n, 0, "(p#_alive=false or p#_broadcast=notsent)")...)
			for j := 1; j <= n; j++ {
				guards = append(guards,
					numbered(n, j, fmt.Sprintf("(p%d_alive=true or p#_alive=false or p%[1]d_to#=notsent)", j))...)
			}
			m.action(p+"decision=abort", guards...)
		}
	}
	return m.text([]string{
		"allyes if " + allOf(numbered(n, 0, "$p#_vote=yes")...), "commit1 if $p1_decision=commit",
		"somecommit if " + anyOf(numbered(n, 0, "$p#_decision=commit")...),
		"someabort if " + anyOf(numbered(n, 0, "$p#_decision=abort")...),
	}, "parts", numbered(n, 0, "P#"),
		"AG !(somecommit and someabort)", "AG (commit1 -> K(P1, allyes))", "AG (commit1 -> K(P1, GK(parts, allyes)))",
		"EF GCK(parts, allyes)")
}

func (m *interleaving) forward(n, i int, decision string) {
	p, held := at(i, "p#_"), at(i, "p#_to#=")
	alive := p + "alive=true"
	m.action(held+decision, alive, held+"notsent", p+"broadcast="+decision)
	m.action(p+"decision="+decision,
		append([]string{alive, held + decision}, numbered(n, i, "!("+p+"to#=notsent)")...)...)
	for j := 1; j <= n; j++ {
		if j != i {
			m.action(p+at(j, "to#=")+decision, alive, held+decision, p+at(j, "to#=notsent"))
			m.action(held+decision, alive, held+"notsent", at(j, "p#_")+at(i, "to#=")+decision)
		}
	}
}

// ThreePhase has the states of examples/three_phase_commit.mck, with crashes.
func ThreePhase(n int) string {
	var m interleaving
	m.variable("coord", "{init, waitingR, waitingP, done}", "init", "Coord")
	for _, message := range []string{"Ready", "Precommit", "Commit", "Abort"} {
		m.variable("m"+message, "boolean", "false")
	}
	m.action("coord=waitingR and mReady=true",
		append([]string{"coord=init"}, numbered(n, 0, "s#_gotr=false and s#_gotp=false")...)...)
	m.action("coord=waitingP and mPrecommit=true",
		append([]string{"coord=waitingR"}, numbered(n, 0, "s#_gotr=true and s#_gotp=false")...)...)
	m.action("coord=done and mCommit=true", append([]string{"coord=waitingP"}, numbered(n, 0, "s#_gotp=true")...)...)
	m.action("coord=done and mAbort=true", "!(coord=done)")
	for s := 1; s <= n; s++ {
		p := at(s, "s#_")
		m.variable(p+"state", "{idle, ready, precommitted, committed, aborted}", "idle", at(s, "S#"))
		for _, phase := range []string{"r", "p"} {
			m.variable(p+"sent"+phase, "boolean", "false")
			m.variable(p+"got"+phase, "boolean", "false", "Coord")
			m.action(p+"got"+phase+"=true", "coord=waiting"+strings.ToUpper(phase), p+"sent"+phase+"=true")
		}
		m.action(p+"state=ready and "+p+"sentr=true", p+"state=idle", "mReady=true")
		m.action(p+"state=precommitted and "+p+"sentp=true", p+"state=ready", "mPrecommit=true")
		m.action(p+"state=committed", p+"state=precommitted", "mCommit=true")
		m.action(p+"state=aborted", "!("+p+"state=aborted)")
	}
	return m.text([]string{
		"allready if " + allOf(numbered(n, 0, "$s#_sentr=true")...), "commit1 if $s1_state=committed",
		"precommit1 if $s1_state=precommitted",
		"somecommit if " + anyOf(numbered(n, 0, "$s#_state=committed")...),
		"someabort if " + anyOf(numbered(n, 0, "$s#_state=aborted")...),
	}, "servers", numbered(n, 0, "S#"),
		"AG !(somecommit and someabort)", "AG (precommit1 -> K(S1, allready))",
		"AG (commit1 -> K(S1, GK(servers, allready)))", "EF GCK(servers, allready)")
}

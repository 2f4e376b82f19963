package generate

import (
	"fmt"
	"strings"
)

// each returns the texts for 1 to n, leaving out empty ones.
func each(n int, text func(i int) string) (texts []string) {
	for i := 1; i <= n; i++ {
		if t := text(i); t != "" {
			texts = append(texts, t)
		}
	}
	return texts
}

// numbered returns the pattern for 1 to n but except, with the number in place of each #.
func numbered(n, except int, pattern string) []string {
	return each(n, func(i int) string {
		if i == except {
			return ""
		}
		return at(i, pattern)
	})
}

func at(i int, pattern string) string { return strings.ReplaceAll(pattern, "#", fmt.Sprint(i)) }

func allOf(terms ...string) string { return "(" + strings.Join(terms, " and ") + ")" }
func anyOf(terms ...string) string { return "(" + strings.Join(terms, " or ") + ")" }

func ending(propositions, init []string, group string, members []string, formulas ...string) string {
	return isplSection("Evaluation", propositions...) + isplSection("InitStates", strings.Join(init, " and ")) +
		isplSection("Groups", group+" = "+braces(members)) + isplSection("Formulae", formulas...)
}

func idle(a isplAgent) isplAgent {
	a.actions, a.protocol = []string{"idle"}, []string{"Other : {idle}"}
	return a
}

// Dining has n cryptographers announce in turn. All see the turn and the parity so far.
func Dining(n int) string {
	flips := anyOf(numbered(n, 0, "C#.Action=flip")...)
	text := "Semantics=SingleAssignment;\n" + idle(isplAgent{
		name: "Environment", public: []string{at(n+1, "turn : 1..#"), "odd : boolean"},
		private: numbered(n, 0, "coin# : boolean"),
		evolution: []string{at(n, "turn=turn+1 if turn<=#"), "odd=true if odd=false and " + flips,
			"odd=false if odd=true and " + flips},
	}).String()
	for i := 1; i <= n; i++ {
		var odd []string
		for _, v := range [][3]bool{{true, true, true}, {true, false, false}, {false, true, false},
			{false, false, true}} {
			odd = append(odd, fmt.Sprintf("(paid=%v and Environment.coin%d=%v and Environment.coin%d=%v)", v[0], i,
				v[1], i%n+1, v[2]))
		}
		text += isplAgent{
			name: at(i, "C#"), sees: []string{at(i, "coin#"), at(i%n+1, "coin#")},
			private: []string{"paid : boolean"}, actions: []string{"flip", "keep"},
			protocol:  []string{at(i, "Environment.turn=# and ") + anyOf(odd...) + " : {flip}", "Other : {keep}"},
			evolution: []string{"paid=true if paid=true"},
		}.String()
	}
	onePayer := anyOf(each(n+1, func(payer int) string {
		return allOf(each(n, func(i int) string { return fmt.Sprintf("C%d.paid=%v", i, i == payer-1) })...)
	})...)
	propositions := append(numbered(n, 0, "paid# if C#.paid=true"), at(n+1, "done if Environment.turn=#"),
		"oddsum if Environment.odd=true")
	return text + ending(propositions, []string{onePayer, "Environment.turn=1", "Environment.odd=false"}, "table",
		numbered(n, 0, "C#"),
		fmt.Sprintf("AG ((done and oddsum and !paid1) -> (K(C1, %s) and %s))", anyOf(numbered(n, 1, "paid#")...),
			allOf(numbered(n, 1, "!K(C1, paid#)")...)),
		fmt.Sprintf("AG ((done and !oddsum) -> GCK(table, !%s))", anyOf(numbered(n, 0, "paid#")...)))
}

// Muddy has n children count the muddy others, then each speak after that many silent rounds.
func Muddy(n int) string {
	text := "Semantics=SingleAssignment;\n" + idle(isplAgent{
		name: "Environment", public: []string{at(2*n, "clock : 0..#"), "heard : boolean"},
		private: numbered(n, 0, "mud# : boolean"),
		evolution: []string{at(2*n, "clock=clock+1 if clock<# and heard=false"),
			"heard=true if " + anyOf(numbered(n, 0, "C#.Action=speak")...)},
	}).String()
	for i := 1; i <= n; i++ {
		sees := anyOf(each(n, func(j int) string {
			if j == i {
				return ""
			}
			return fmt.Sprintf("(Environment.clock=%d and Environment.mud%d=true)", j-1, j)
		})...)
		text += isplAgent{
			name: at(i, "C#"), sees: numbered(n, i, "mud#"), private: []string{at(n, "wait : 0..#")},
			actions: []string{"speak", "listen"},
			protocol: []string{at(n, "Environment.clock>=# and wait=0 and Environment.heard=false : {speak}"),
				"Other : {listen}"},
			evolution: []string{at(n, "wait=wait+1 if wait<# and ") + sees,
				at(n, "wait=wait-1 if Environment.clock>=# and wait>0 and Environment.heard=false")},
		}.String()
	}
	propositions := []string{"mud1 if Environment.mud1=true", "over if Environment.heard=true",
		at(n, "speaks1 if Environment.clock>=# and C1.wait=0 and Environment.heard=false")}
	init := append([]string{anyOf(numbered(n, 0, "Environment.mud#=true")...), "Environment.clock=0",
		"Environment.heard=false"}, numbered(n, 0, "C#.wait=0")...)
	return text + ending(propositions, init, "children", numbered(n, 0, "C#"), "AG (speaks1 -> K(C1, mud1))",
		"AG (over -> (K(C1, mud1) or K(C1, !mud1)))", "AF over")
}

// Trains has n trains share a tunnel, whose controller admits any one that waits.
func Trains(n int) string {
	actions := append([]string{"hold"}, numbered(n, 0, "admit#")...)
	text := isplAgent{
		name: "Environment", private: []string{"busy : boolean"}, actions: actions,
		protocol: []string{"busy=false : " + braces(actions), "Other : {hold}"},
		evolution: []string{
			"busy=true if " + anyOf(numbered(n, 0, "(Action=admit# and T#.Action=ask)")...),
			"busy=false if " + anyOf(numbered(n, 0, "T#.Action=leave")...),
		},
	}.String()
	for i := 1; i <= n; i++ {
		text += isplAgent{
			name: at(i, "T#"), private: []string{"at : {away, gate, tunnel}"},
			actions:  []string{"stay", "come", "ask", "leave"},
			protocol: []string{"at=away : {stay, come}", "at=gate : {ask}", "at=tunnel : {stay, leave}"},
			evolution: []string{"at=gate if Action=come",
				at(i, "at=tunnel if Action=ask and Environment.Action=admit#"), "at=away if Action=leave"},
		}.String()
	}
	return text + ending([]string{"in1 if T1.at=tunnel", "otherin if " + anyOf(numbered(n, 1, "T#.at=tunnel")...)},
		append([]string{"Environment.busy=false"}, numbered(n, 0, "T#.at=away")...), "all", numbered(n, 0, "T#"),
		"AG (in1 -> K(T1, !otherin))", "AG EF in1", "AG (in1 -> GCK(all, !otherin))", "AG AF in1")
}

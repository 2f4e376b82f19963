package generate

import "fmt"

// Rounds returns a random game in ISPL that goes through rounds. Few of its moves
// stay in a round, go back to an earlier one, or lead nowhere.
func Rounds(seed uint64) string {
	const rounds, places = 6, 4
	d := newDice(seed)
	board := idle(isplAgent{name: "Environment", public: []string{at(rounds, "round : 0..#"), at(places-1, "place : 0..#")}})
	names, moves := []string{"Ann", "Bob", "Cy"}, []string{"left", "right", "wait"}
	for round := range rounds {
		for place := range places {
			for _, move := range moves {
				guard := fmt.Sprintf("round=%d and place=%d and %s.Action=%s", round, place, names[round%len(names)], move)
				if d.chance(15) {
					guard += fmt.Sprintf(" and %s.Action<>%s", d.pick(names...), d.pick(moves...))
				}
				next, to := round+1, fmt.Sprint(d.IntN(places))
				if d.chance(3) {
					next = max(0, round-d.IntN(3))
				}
				if d.chance(3) {
					to = "place+2"
				}
				board.evolution = append(board.evolution, fmt.Sprintf("round=%d and place=%s if %s", next, to, guard))
			}
		}
	}
	text := board.String()
	for _, name := range names {
		text += isplAgent{name: name, private: []string{"in : 1..1"}, actions: moves, protocol: []string{
			at(d.IntN(places), "Environment.place=# : ") + braces(d.some(moves)), "Other : " + braces(moves[:2+d.IntN(2)]),
		}}.String()
	}
	propositions := []string{
		fmt.Sprintf("goal if Environment.round>=%d and Environment.place=%d", 2+d.IntN(rounds-1), d.IntN(places)),
		fmt.Sprintf("safe if Environment.round<%d or Environment.place<>%d", 2+d.IntN(rounds-1), d.IntN(places)),
	}
	return text + ending(propositions, []string{"Environment.round=0", "Environment.place=0"}, "team", d.some(names),
		"<team>F goal", "<team>G safe", "<team>(safe U goal)", "<team>X <team>F goal", "EG safe", "AF goal")
}

// Counters returns a random model in ISPL whose counters step together. Each rises only while some
// counter has certain values, and may go back only while it has others, so a cycle needs several of them.
func Counters(seed uint64) string {
	const top = 2
	d := newDice(seed)
	counters := []string{"a", "b", "c", "e"}
	test := func() string { return fmt.Sprintf("%s%s%d", d.pick(counters...), d.pick("=", "<>"), d.IntN(top+1)) }
	board := idle(isplAgent{name: "Environment"})
	init := []string{"Ann.on=true"}
	for _, x := range counters {
		board.private, init = append(board.private, x+at(top, " : 0..#")), append(init, "Environment."+x+"<2")
		rise := fmt.Sprintf("%s=%[1]s+1", x)
		if other := d.pick(counters...); other != x && d.chance(70) {
			rise += fmt.Sprintf(" and %s=%d", other, d.IntN(top+1))
		}
		gate := test()
		board.evolution = append(board.evolution, fmt.Sprintf("%s if %s<%d and %s", rise, x, top, gate))
		if d.chance(70) {
			board.evolution = append(board.evolution, fmt.Sprintf("%s=0 if %[1]s>0 and !(%s)", x, gate))
		}
	}
	ann := idle(isplAgent{name: "Ann", private: []string{"on : boolean"}, sees: []string{"a"}})
	ann.evolution = []string{"on=false if Environment.a=1", "on=true if Environment.a=2"}
	propositions := []string{
		fmt.Sprintf("low if Environment.%s<%d or Environment.%s<%[2]d", d.pick(counters...), top, d.pick(counters...)),
		"any if Environment." + test(),
	}
	formulas := []string{"EG low", "EG any", "AF !low"}
	// The steps may change their form in a search that comes first.
	if d.chance(50) {
		formulas = append([]string{"AG EF any", "EF !low", "EX EX EX any"}, formulas...)
	}
	return board.String() + ann.String() + ending(propositions, init, "team", []string{"Ann"}, formulas...)
}

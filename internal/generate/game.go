package generate

import (
	"fmt"
	"strings"
)

// Game returns a random ISPL game with few strategies. Ann sees x and Bob sees y; h is hidden from both.
// If whole is set, every valuation is an initial state, a formula asks about each, and none is nested.
func Game(seed uint64, whole bool) string {
	d := newDice(seed)
	var states []string
	numbers, xs := d.Perm(12)[:4+d.IntN(4)], "{x0, x1, x2}"
	if whole {
		numbers, xs = d.Perm(8), "{x0, x1}"
	}
	for _, n := range numbers {
		states = append(states, fmt.Sprintf("@x = x%d and @y = y%d and @h = h%d", n/4, n/2%2, n%2))
	}
	local := func(state string) string { return strings.ReplaceAll(state, "@", "") }
	anyOf := func(states ...string) string {
		return strings.ReplaceAll("("+strings.Join(states, ") or (")+")", "@", "Environment.")
	}
	env := isplAgent{
		name:     "Environment",
		private:  []string{"x : " + xs, "y : {y0, y1}", "h : {h0, h1}"},
		actions:  []string{"wait"},
		protocol: []string{"Other : {wait}"},
	}
	for i, from := range states {
		for _, actions := range [][2]string{{"l", "l"}, {"l", "r"}, {"r", "l"}, {"r", "r"}} {
			for range 1 + d.IntN(8)/7 {
				to := d.pick(d.pick(states...), d.pick(states[i:]...))
				env.evolution = append(env.evolution, fmt.Sprintf("%s if %s and Ann.Action = %s and Bob.Action = %s",
					local(to), local(from), actions[0], actions[1]))
			}
		}
	}
	propositions := []string{
		"p if " + anyOf(d.pick(states...), d.pick(states...)),
		"q if !(" + anyOf(d.pick(states...), d.pick(states...)) + ")",
		"f if " + anyOf(d.some(states)...),
		"k if " + anyOf(d.some(states)...),
	}
	formulas, initial := gameFormulas(d), d.some(states[:3])
	on := "Ann.on = true and Bob.on = true and "
	if whole {
		formulas, initial, on = nil, states, ""
		for i, state := range states {
			propositions = append(propositions, fmt.Sprintf("s%d if %s", i, anyOf(state)))
			for _, goal := range gameGoals {
				formulas = append(formulas, fmt.Sprintf("s%d -> <ann>%s", i, goal),
					fmt.Sprintf("s%d -> <both>%s", i, goal))
			}
		}
	}
	text := env.String() + player(d, "Ann", "x") + player(d, "Bob", "y") + isplSection("Evaluation", propositions...) +
		isplSection("InitStates", on+"("+anyOf(initial...)+")") +
		isplSection("Groups", "ann = {Ann}", "both = {Ann, Bob}")
	if d.chance(50) {
		text += isplSection("Fairness", []string{"f", "k"}[:1+d.IntN(2)]...)
	}
	return text + isplSection("Formulae", formulas...)
}

var gameGoals = []string{"X q", "F p", "G q", "(q U p)"}

func player(d dice, name, sees string) string {
	a := isplAgent{
		name:      name,
		sees:      []string{sees},
		private:   []string{"on : boolean"},
		actions:   []string{"l", "r"},
		protocol:  []string{"Other : {l, r}"},
		evolution: []string{"on = true if on = true"},
	}
	if d.chance(25) {
		a.protocol = append([]string{fmt.Sprintf("Environment.%s = %[1]s1 : {%s}", sees, d.pick("l", "r"))},
			a.protocol...)
	}
	return a.String()
}

func gameFormulas(d dice) (formulas []string) {
	group := func() string { return d.pick("<ann>", "<both>") }
	for _, goal := range gameGoals {
		formulas = append(formulas, d.pick("", "", "AG ", "EF ", "!")+group()+goal)
	}
	return append(formulas, group()+d.pick("X ", "F ", "G ")+group()+d.pick(gameGoals...))
}

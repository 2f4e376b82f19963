package mck

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/explicit"
)

// TestHazards lists, for each mistake, the values of n at which it is made.
func TestHazards(t *testing.T) {
	const model = `type Hue = {Red, Green} type Warm = {Red, Orange}
		n : {0..3} x : {1..2} a : Bool[3] hue : Hue warm : Warm q : Queue({0..1}, 1)
		init_cond = x == 1 /\ a == [False, False, False] /\ hue == Green /\ warm == Red
		init_cond = if n == 0 then q == [] else q == [0]
		define at(i) = a[i]
		define twice(i) = (n == 2 => at(i)) /\ (n == 3 => at(i))
		define later(i) = AX a[i]
		define small(i : {0..1}) = True
		`
	const outside = "error: the index in a[n] is outside {0..2} in a reachable state [3]"
	const clamped = "warning: n can be above 2, and is then clamped to 2; if that is meant, write min(n, 2) [3]"
	for _, c := range []struct{ text, want string }{
		{
			"action Go -> x := n",
			clamped + "; warning: n can be below 1, and is then clamped to 1; if that is meant, write max(n, 1) [0]",
		},
		{"action Go when n > 0 -> x := n", clamped},
		{"action Go -> if n > 0 then begin var t : {1..2} := n end", clamped},
		{"action Go when n in {1..2} -> x := n", ""},
		{"action Go -> if n == 0 \\/ n == 3 -> skip [] otherwise -> x := n fi", ""},
		{"action Go -> x := max(min(n, 2), 1)", ""},
		{"action Go -> x := 3", "write min(3, 2) [0 1 2 3]"},
		{"action Go -> q := [n]", "write min(n, 1) [2 3]"},
		{`agent A "p" (n, x) protocol "p" (n : {0..3}, x : {1..2}) begin if n > 0 then x := n end`, clamped},

		{"action Go when n > 1 -> warm := hue", "error: hue is not a value of Warm in a reachable state [2 3]"},
		{"action Go -> q := append(q, 0)", "error: this appends to q when it is full in a reachable state [1 2 3]"},
		{"spec_obs = head(q) == 0", "error: this takes the head of q when it is empty in a reachable state [0]"},
		{"spec_obs = tail(q) == q", "takes the tail of q when it is empty in a reachable state [0]"},
		{
			"spec_obs = 1 div n == 1 mod (n - 2)",
			"this divides by zero in a reachable state [0]; error: this divides by zero in a reachable state [2]",
		},
		{"spec_obs = small(n)", "error: the argument n is outside {0..1} in a reachable state [2 3]"},
		{"agent A observes (a[n])", outside},
		{"spec_obs = a[n]", outside},
		{"spec_obs = a[n] /\\ n < 3", outside},
		{"spec_obs = n < 3 /\\ a[n]", ""},
		{"spec_obs = n == 3 \\/ a[n]", ""},
		{"spec_obs = n < 3 => a[n]", ""},
		{"action Go when n < 3 /\\ a[n] -> skip", ""},
		{"action Go when n == 3 \\/ a[n] -> skip", ""},
		{"spec_obs = (n < 3) <=> a[n]", outside},
		{"spec_obs = if n < 3 then a[n] else a[n - 1]", ""},
		{"spec_obs = (AG n < 3) => a[n]", outside},
		{"spec_obs = n < 3 => AX a[n]", outside},
		{"spec_obs = False => AX a[3]", ""},
		{"spec_obs = (n < 3 => at(n)) /\\ True", ""},
		{"spec_obs = Forall k : {3..4} (n < k => at(n))", outside},
		{"spec_obs = n < 3 => later(n)", outside},
		{"spec_obs = n > 0 => twice(3)", "the index in a[3] is outside {0..2} in a reachable state [2 3]"},
		{"spec_obs = n < 3 => twice(3)", "the index in a[3] is outside {0..2} in a reachable state [2]"},
	} {
		got := describeHazards(t, model+c.text)
		sameNumber := strings.Count(got, "]; ") == strings.Count(c.want, "]; ") && (got == "") == (c.want == "")
		if !sameNumber || !strings.HasSuffix(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

// describeHazards looks at the initial states, of which there is one for each value of the first variable.
func describeHazards(t *testing.T, text string) string {
	system := mustCompile(t, text)
	model := explicit.Explore(system, 100)
	hazards := system.Hazards
	for _, spec := range system.Specs {
		hazards = slices.Concat(hazards, spec.Hazards)
	}
	var found []string
	for _, h := range hazards {
		isSafe := func(state int) bool { return !model.Occurs(h, state) }
		where := slices.DeleteFunc(slices.Clone(model.Init), isSafe)
		if len(where) > 0 {
			kind := map[bool]string{false: "warning", true: "error"}[h.Fatal]
			found = append(found, fmt.Sprint(kind, ": ", h.Message, " ", where))
		}
	}
	return strings.Join(found, "; ")
}

func TestInitialConditionsAreWatchedOnlyAtTheStart(t *testing.T) {
	system := mustCompile(t, `n : {0..2} a : Bool[2] define at = a[n]
		action Go when at -> skip init_cond = at`)
	if len(system.Hazards) != 2 || system.Hazards[0].Initial || !system.Hazards[1].Initial {
		t.Errorf("got %+v", system.Hazards)
	}
}

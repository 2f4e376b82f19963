package tla

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/lang/internal/tla/value"
)

// valuesOf returns the elements of a tuple that is written in TLA+.
func valuesOf(t *testing.T, tuple string) []value.Value {
	t.Helper()
	m := load(t, "ASSUME "+tuple, "").Learner.(*module)
	v, err := m.newNarrator().compile(m.Assumes[0].Expr).Eval(nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return v.Results()
}

func TestChangesNameTheSmallestParts(t *testing.T) {
	for pair, want := range map[string]string{
		`<<1, 1>>`:                           "",
		`<<1, {1}>>`:                         "v = {1}",
		`<< <<1, 2, 3>>, <<0, 2, 4>> >>`:     "v[1] = 0; v[3] = 4",
		`<< <<1>>, <<1, 2>> >>`:              "v = <<1, 2>>",
		`<<[a |-> <<1>>], [a |-> <<2>>]>>`:   "v.a[1] = 2",
		`<<"a b" :> 1, "a b" :> 2>>`:         `v["a b"] = 2`,
		`<<"12" :> 1, "12" :> 2>>`:           `v["12"] = 2`,
		`<<{1}, {1, 2}>>`:                    "v = {1, 2}",
		`<<{1, 2, 3, 4}, {1, 2, 3, 4, 5}>>`:  `v = @ \cup {5}`,
		`<<{1, 2, 3, 4}, {1, 2, 3}>>`:        `v = @ \ {4}`,
		`<<(1..9) \ {1}, (1..9) \ {2}>>`:     `v = (@ \ {2}) \cup {1}`,
		`<<{1, 2, 3, 4}, {5, 6, 7, 8, 10}>>`: "v = {5, 6, 7, 8, 10}",
	} {
		values := valuesOf(t, pair)
		if got := strings.Join(changes("v", values[0], values[1]), "; "); got != want {
			t.Errorf("%s: got %s, want %s", pair, got, want)
		}
	}
}

func TestColumnsTellValuesApart(t *testing.T) {
	for tuple, want := range map[string]string{
		`<<{1}, {1}>>`:    "",
		`<<TRUE, FALSE>>`: "v: TRUE FALSE",
		`<<7, -2, 3>>`:    "v: 7 -2 3",
		`<<"a", 1, "a">>`: `v: "a" 1 "a"`,
		`<<[a |-> 1, b |-> 0], [a |-> 2, b |-> 0]>>`: "v.a: 1 2",
		`<< <<1>>, <<1, 2>> >>`:                      "v: <<1>> <<1, 2>>",
		`<<{1, 3}, {2, 3}>>`:                         `(1 \in v): TRUE FALSE; (2 \in v): FALSE TRUE`,
	} {
		var got []string
		for _, c := range columns("v", valuesOf(t, tuple)) {
			for _, v := range c.values {
				if v < c.Lo || v > c.Hi {
					t.Errorf("%s: %d is outside %v", tuple, v, c.Type)
				}
			}
			got = append(got, c.name+": "+strings.Join(mapped(c.values, c.Format), " "))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q", tuple, got)
		}
	}
	for size, want := range map[int]int{maxMemberships: maxMemberships, maxMemberships + 1: 1} {
		if got := columns("v", valuesOf(t, fmt.Sprintf(`<<{}, {2 * n : n \in 1..%d}>>`, size))); len(got) != want {
			t.Errorf("%d elements: got %d columns", size, len(got))
		}
	}
}

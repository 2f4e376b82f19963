package order

import (
	"strings"
	"testing"

	"ctlk/internal/langtest"
)

func spell(t *testing.T, text string, heuristic Heuristic) string {
	t.Helper()
	system, err := langtest.Parse("model", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	var blocks []string
	for _, block := range New(system, system.Events, false).Blocks(heuristic) {
		var names []string
		for _, v := range block {
			names = append(names, v.Name)
		}
		blocks = append(blocks, strings.Join(names, "+"))
	}
	return strings.Join(blocks, " ")
}

func TestTheLikeliestOrderGoesByIndexUnlessThatStretchesTheLinks(t *testing.T) {
	const arrays = "type P = {1..16}\n a, b : Bool[P]\n"
	for actions, want := range map[string]Heuristic{
		"action Copy(i : P) -> b[i] := a[i]":      ByFirstIndex,
		"action Copy(i : P) -> b[17 - i] := a[i]": Structural,
		"action Copy -> b[1] := a[1]":             Structural,
	} {
		text := arrays + actions
		if spell(t, text, Structural) == spell(t, text, ByFirstIndex) {
			t.Errorf("the orders are the same for %q", actions)
		}
		if got := spell(t, text, Likeliest); got != spell(t, text, want) {
			t.Errorf("the likeliest order for %q is %s", actions, got)
		}
	}
}

func TestOrders(t *testing.T) {
	const arrays = "m : Bool[{1..2}][{1..2}]\n a : Bool[{1..2}]\n g : Bool"
	const middling, wide = "x, y : {0..255}\n", "x, y : {0..65535}\n"
	for _, test := range []struct {
		text      string
		heuristic Heuristic
		want      string
	}{
		{arrays, Declared, "m[1][1] m[1][2] m[2][1] m[2][2] a[1] a[2] g"},
		{arrays, ByFirstIndex, "g m[1][1] m[1][2] a[1] m[2][1] m[2][2] a[2]"},
		{arrays, ByLastIndex, "g m[1][1] m[2][1] a[1] m[1][2] m[2][2] a[2]"},
		{"a1, a2, b1, b2 : Bool", ByLastIndex, "a1 b1 a2 b2"},
		{middling + "action Copy -> x := y", ByLastIndex, "x+y"},
		{middling + "action Copy -> x := y", Declared, "x y"},
		{wide + "action Copy -> x := y", Declared, "x+y"},
		{middling + "spec_obs = x == y", ByLastIndex, "x y"},
		{wide + "spec_obs = x == y", ByLastIndex, "x+y"},
	} {
		if got := spell(t, test.text, test.heuristic); got != test.want {
			t.Errorf("order %d of %q is %s, want %s", test.heuristic, test.text, got, test.want)
		}
	}
}

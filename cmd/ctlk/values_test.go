package main

import (
	"encoding/json"
	"math/big"
	"strings"
	"testing"
	"time"

	"ctlk/kripke"
	"ctlk/lang"
)

// A flagValue is what cobra needs of a flag.
type flagValue interface {
	Set(string) error
	String() string
}

// expectValues takes "" for text that must be refused.
func expectValues(t *testing.T, value flagValue, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		err := value.Set(text)
		if (err != nil) != (want == "") || err == nil && value.String() != want {
			t.Errorf("%s is %v, want %q: %v", text, value, want, err)
		}
	}
}

func TestFlagValues(t *testing.T) {
	expectValues(t, new(byteSize), map[string]string{
		"4GiB": "4096 MiB", "4g": "4096 MiB", "500MB": "477 MiB", "1.5 MiB": "2 MiB", "1024k": "1 MiB",
		"1048576": "1 MiB", "1048575": "", "99999999999T": "1099511627776 MiB", "4X": "",
	})
	expectValues(t, new(duration), map[string]string{"90": "1m30s", "1.5s": "1.5s", "2m": "2m0s", "-1ns": "", "x": ""})
	expectValues(t, new(ordinal), map[string]string{"1": "1", "0": "", "x": ""})
	expectValues(t, new(strategies), map[string]string{"full": "full", "uniform": "uniform", "some": ""})
	if err := new(duration).Set("0"); err != nil {
		t.Errorf("no time limit is refused: %v", err)
	}
}

func TestValuesOfASweep(t *testing.T) {
	for _, c := range []struct {
		language   lang.Language
		text, want string
	}{
		{lang.MCK, "", ""},
		{lang.MCK, "-1 .. 1, 7,3..3", "-1|0|1|7|3"},
		{lang.MCK, "True,", "True"},
		{lang.MCK, "1,,2", "a value is missing from the list"},
		{lang.MCK, "1..0", "the range is empty"},
		{lang.MCK, "1..99999999999999999999", "a bound of the range is too large"},
		{lang.MCK, "-99999999999999999999..1", "a bound of the range is too large"},
		{lang.MCK, "0..100000", "a sweep may have at most 100000 combinations"},
		{lang.TLA, "2..6", "2..6"},
		{lang.TLA, `{a, b}, <<1, 2>>,[a |-> F(1, 2), b |-> ⟨1, 2⟩],"\",("`, `{a, b}|<<1, 2>>|[a |-> F(1, 2), b |-> ⟨1, 2⟩]|"\",("`},
		{lang.TLA, `(\A x, y \in S : P), \E x, y \in S : P`, `(\A x, y \in S : P)|\E x, y \in S : P`},
	} {
		values, err := parseValues(c.text, c.language)
		got := strings.Join(values, "|")
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s is %s, want %s", c.text, got, c.want)
		}
	}
}

func TestSizeOfASweep(t *testing.T) {
	for defines, want := range map[string]error{
		"A=1..100000": nil, "A=1..1000 B=1..100": nil, "A=1..11 B=1..9091": errTooManyRuns,
	} {
		if _, err := parseGrid(strings.Fields(defines), lang.MCK); err != want {
			t.Errorf("%s: got %v, want %v", defines, err, want)
		}
	}
}

func TestProgressText(t *testing.T) {
	for want, stats := range map[string]kripke.Stats{
		"":          {},
		"read: 2 s": {Phase: "read"},
		"reach: 2 s, 999999999999 states, 1 nodes": {Phase: "reach", States: big.NewInt(1e12 - 1), Nodes: 1},
		"reach: 2 s, 1.00e+12 states":              {Phase: "reach", States: big.NewInt(1e12)},
		`spec \u001b: 2 s`:                         {Phase: "spec \x1b", States: big.NewInt(5), Explored: true},
	} {
		if got := progressText(stats, 2*time.Second); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFiguresOfAStoppedRun(t *testing.T) {
	figures := newFigures("m", kripke.Stats{
		Phase: "reach", Method: "saturation", Variables: 1, Bits: 2, States: big.NewInt(3), PeakNodes: 4,
		Phases: []kripke.Phase{{Name: "reach", Time: 2 * time.Second}},
		Costs:  []kripke.Cost{{Kind: "action", Name: "Up", Share: 0.75}},
	}, time.Second)
	var table strings.Builder
	figures.writeTable(&table)
	if want := `stopped in     reach
variables      1
state bits     2
states so far  3
peak nodes     4
method         saturation

read           1.000 s
reach          2.000 s
total time     3.000 s

The largest shares of the work, by action, and of the nodes, by variable:
action Up   75%
`; table.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &table, want)
	}
	text, err := json.Marshal(figures)
	const want = `{"file":"m","variables":1,"bits":2,"states":null,"states_so_far":"3","stopped_in":"reach",` +
		`"method":"saturation","peak_nodes":4,"memory_bytes":0,"collections":0,"reorderings":0,` +
		`"phases":[{"name":"read","seconds":1},{"name":"reach","seconds":2}],` +
		`"costs":[{"kind":"action","name":"Up","share":0.75}]}`
	if string(text) != want {
		t.Errorf("got %s, want %s: %v", text, want, err)
	}
}

package shape

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/resolve"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// Package lower tests that layouts hold the right states. These tests are about how well they do.

func values(t *testing.T, list string) []value.Value {
	t.Helper()
	root, err := resolve.Text("EXTENDS Integers, TLC\nCONSTANTS a, b, c\nAll == <<"+list+">>", "CONSTANTS a = a b = b c = c")
	if err != nil {
		t.Fatal(err)
	}
	e, err := root.Expr(&ir.Source{Text: "All"})
	if err != nil {
		t.Fatal(err)
	}
	all, err := eval.New(root.Model).Compile(e).Eval(nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return all.Results()
}

func algebra() *term.Algebra { return term.New(func(int64) error { return nil }) }

func describe(s *Shape) string {
	var vars []string
	for _, v := range New(algebra(), []string{"x"}, []Shape{*s}).Vars {
		switch v.Type.Kind {
		case ir.Bool:
			vars = append(vars, v.Name)
		case ir.Int:
			vars = append(vars, fmt.Sprintf("%s:%d..%d", v.Name, v.Type.Lo, v.Type.Hi))
		default:
			vars = append(vars, v.Name+":"+strings.Join(v.Type.Names, "|"))
		}
	}
	return strings.Join(vars, " ")
}

func TestLayouts(t *testing.T) {
	for list, want := range map[string]string{
		`1`:                             ``,
		`TRUE, FALSE`:                   `x`,
		`3, -1`:                         `x:-1..3`,
		`0, 256`:                        `x:0..256`,
		`0, 257`:                        `x:0|257`,
		`"p", 2, a, 1, {}, <<>>`:        `x:1|2|a|"p"|{...}|[...]`,
		`{1}, {2}`:                      `(1 \in x) (2 \in x)`,
		`<<1, a>>, <<2, a>>`:            `x[1]:1..2`,
		`<<1>>, <<2, 3>>`:               `Len(x):1..2 x[1]:1..3 x[2]:1..3`,
		`<<>>, <<{1}, {}>>`:             `Len(x):0..2 (1 \in x[1]) (1 \in x[2])`,
		`[k |-> 1], [k |-> 2, l |-> 0]`: `x.k:1..2 ("l" \in DOMAIN x)`,
		`"1" :> 0, "1" :> 1`:            `x["1"]:0..1`,
		`[v |-> a :> 0 @@ b :> 0, w |-> {<<b>>, <<a>>, <<c>>}], [v |-> a :> 1 @@ b :> 1, w |-> {}]`: `(<<c>> \in x.w) ` +
			`x.v[a]:0..1 (<<a>> \in x.w) x.v[b]:0..1 (<<b>> \in x.w)`,
		// What two peers share comes with the later one, and what one index has inside another stays there.
		`<<<<0, 0>>, <<0, 0>>>>, <<<<1, 1>>, <<1, 1>>>>`: `x[1][1]:0..1 x[2][2]:0..1 x[1][2]:0..1 x[2][1]:0..1`,
		`[i \in {b, c} |-> a :> {<<a, i>>}]`:             `(<<a, b>> \in x[b][a]) (<<a, c>> \in x[c][a])`,
	} {
		var s Shape
		for _, v := range values(t, list) {
			if !s.Add(v, value.Value{}) || s.Add(v, value.Value{}) {
				t.Errorf("%s: %s should widen the shape just once", list, v)
			}
		}
		if got := describe(&s); got != want {
			t.Errorf("%s: got %s, want %s", list, got, want)
		}
	}
}

func TestManyScatteredIntegersBecomeARange(t *testing.T) {
	var s Shape
	for i := range int64(maxScattered + 1) {
		if got := describe(&s); strings.Contains(got, "..") {
			t.Fatalf("%d integers give %s", i, got)
		}
		s.Add(value.Int(1000*i), value.Value{})
	}
	if got := describe(&s); got != "x:0..32000" {
		t.Errorf("got %s", got)
	}
}

func TestLoosen(t *testing.T) {
	const many = `{<<i, a>> : i \in 1..12}`
	for _, test := range []struct {
		seen, guess string
		takes       bool
		want        string
	}{
		{`a`, `b`, true, `x:a|b`},
		{`a`, `1`, false, ``},
		{`1`, `a`, false, ``},
		{`1`, `{1}`, false, ``},
		{`0, 4`, `2`, false, `x:0..4`},
		{`0, 4`, `5`, true, `x:0..5`},
		{`0, 4`, `99`, true, `x:0..7`},
		{`0, 4`, `-99`, true, `x:-3..4`},
		{`0, 999`, `1000`, false, `x:0|999`},
		{`[k |-> a]`, `[k |-> b, l |-> c]`, true, `x.k:a|b`},
		{`{<<i, a>> : i \in 1..11}`, `{0}`, true, `(0 \in x)`},
		{many, `{0}`, false, `(<<1, a>> \in x)`},
		{many, `{<<0, a>>}`, false, `(<<1, a>> \in x)`},
		{many, `{<<1, b>>}`, true, `(<<1, a>> \in x) (<<1, b>> \in x)`},
	} {
		var s Shape
		a, all := algebra(), values(t, test.guess+", "+test.seen)
		for _, v := range all[1:] {
			s.Add(v, value.Value{})
		}
		takes := s.Loosen(a, a.Of(all[0]), a.Given(a.Yes))
		if got := describe(&s); takes != test.takes || !strings.HasPrefix(got, test.want) || test.want == "" && got != "" {
			t.Errorf("%v: got %t, %s", test, takes, got)
		}
	}
}

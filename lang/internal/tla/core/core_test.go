package core_test

import (
	"fmt"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/resolve"
	"ctlk/lang/internal/tla/value"
)

const module = `EXTENDS Integers, Sequences
VARIABLES x, y
CONSTANT N
Apply(F(_), a) == F(a) + a
Pass(G(_)) == Apply(G, 1)
Local(a) == LET b == a  c == 1 IN b + c
Loop(a) == LET RECURSIVE R(_)  R(n) == IF n = 0 THEN a ELSE R(n - 1) IN R(3)
Square(n) == n * n
I == INSTANCE Inner WITH v <- x + y`

func parse(t *testing.T, text string) *core.Expr {
	t.Helper()
	root, err := resolve.Text(module, `CONSTANT N = "n"`, "---- MODULE Inner ---- VARIABLE v  Fair == WF_v(v' = v) ====")
	if err != nil {
		t.Fatal(err)
	}
	e, err := root.Expr(&ir.Source{Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestExpressionsPrintAsTheyAreWritten(t *testing.T) {
	for _, text := range []string{
		`(x + 1) * Len(y)`, `-(x - y)`, `~x`, `(x + y)'`, `UNCHANGED <<x, y>>`, `SUBSET {x, y}`, `(x \cup y)[1]`,
		`IF x THEN y ELSE 1`, `CASE x -> 1 [] y -> 2`, `CASE x -> 1 [] OTHER -> 2`, `x /\ y /\ (x \/ y)`,
		`WF_(x + y)(x' = x)`, `[][x']_x`, `<><<x'>>_x`, `[x -> y]`, `[x |-> 1, y |-> 2]`, `[x : {}]`,
		`[x EXCEPT ![1][2] = @]`, `{a \in x : a}`, `{a : a \in x, b \in y}`, `[a \in x |-> a]`, `\A a \in x : a`,
		`x \in [BOOLEAN -> Nat] /\ y.a["b c"][1] = 1 + 2 * 3`, `x - y - (x - y)`, `(x \X y) \X x`, `[]<>~(x = y)`,
		`(x = y) = (x = y)`, `(x % 2) + 1`, `(\E a \in x : a) => -x + 1 < y`, `(-x) * y`, `[x EXCEPT !.a[1] = 2]`, `x[N]`,
		`CHOOSE a : a`, `Apply(Square, x)`, `x \o y`,
	} {
		if got := parse(t, text).String(); got != text {
			t.Errorf("got %s, want %s", got, text)
		}
	}
	if got := parse(t, `(LET a == 1 IN a + x) * (LET a == 1 IN a)`).String(); got != "(a + x) * a" {
		t.Errorf("a LET prints as %s", got)
	}
}

func TestExpand(t *testing.T) {
	if got := core.Expand(core.Expand(parse(t, "Pass(Square)"))).String(); got != "Square(1) + 1" {
		t.Errorf("got %s", got)
	}
	pass := parse(t, "Pass(Square)").Def
	if e := core.Expand(pass.Body); e.Args[0].Name != pass.Params[0] || e.String() != "G(1) + 1" {
		t.Errorf("an operator parameter is passed on as %s", e)
	}
	call := parse(t, "Local(x')")
	before, after := call.Def.Body, core.Expand(call)
	b, c := after.Defs[0], after.Defs[1]
	if b.Body.String() != "x'" || len(b.Free) > 0 || after.Args[0].Args[0].Def != b || after.Level != core.ActionLevel {
		t.Errorf("b is %s, with %d free names, in an expression of level %d", b.Body, len(b.Free), after.Level)
	}
	if c != before.Defs[1] || before.Defs[0].Body.String() != "a" || before.Level != core.ConstantLevel {
		t.Error("a definition was copied without need, or the original changed")
	}
	loop := core.Expand(parse(t, "Loop(y)")).Defs[0]
	if again := loop.Body.Args[2]; again.Def != loop || again.Level != core.StateLevel {
		t.Error("the copy of a recursive definition does not call itself")
	}
}

func TestFreeNames(t *testing.T) {
	e := parse(t, `\E a, b, c \in x : LET F(n) == n + b IN {d + a + a : d \in F(1)}`)
	var texts []string
	for _, name := range core.FreeNames(e.Body().Body().Body()) {
		texts = append(texts, name.Text)
	}
	if got := fmt.Sprint(texts, core.FreeNames(e)); got != "[b a] []" {
		t.Errorf("got %s", got)
	}
}

func TestWalkVisitsEachDefinitionOnce(t *testing.T) {
	products := 0
	core.Walk(parse(t, `<<Square(1), Square(2 * 2), {3 * 3}>>`), func(e *core.Expr) bool {
		if e.Op == core.Multiply {
			products++
		}
		return e.Op != core.SetOf
	})
	if products != 2 {
		t.Errorf("it saw %d products", products)
	}
}

func TestFairness(t *testing.T) {
	can := parse(t, "I!Fair").Def.Body.CanBeTaken()
	if got := fmt.Sprint(can, " ", can.Level, len(can.Own)); got != "ENABLED <<I!v' = I!v>>_I!v 1 1" {
		t.Errorf("got %s", got)
	}
}

func TestActionNames(t *testing.T) {
	with := core.Action{Name: "Send", Args: []value.Value{value.Int(1), value.True}}
	if got := fmt.Sprint(with, core.Action{Name: "Tick"}); got != "Send(1, TRUE) Tick" {
		t.Errorf("got %s", got)
	}
}

func TestStrictOperators(t *testing.T) {
	if !core.Equal.Strict() || core.FoldLeft.Strict() {
		t.Error("the strict operators do not start at Equal")
	}
}

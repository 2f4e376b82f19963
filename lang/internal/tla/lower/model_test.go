package lower_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/lower"
)

const (
	header = "EXTENDS Integers, Sequences, FiniteSets, TLC, SequencesExt\nCONSTANTS a, b, c\nVARIABLES x, y\n"
	plain  = "CONSTANTS a = a b = b c = c\nINIT Init\nNEXT Next\n"
)

func small(t *testing.T, init, next string, definitions ...string) *reference {
	t.Helper()
	return read(t, header+strings.Join(definitions, "\n")+"\nInit == "+init+"\nNext == "+next, plain)
}

func impatient(r *reference) *lower.Learner {
	learner := lower.New(r.root.Model)
	learner.Patience = 0
	return learner
}

// exact learns a model that has no fault, and compares its states and steps with the interpreter's.
func exact(r *reference) *comparison {
	r.Helper()
	if !r.search() || r.fault != nil {
		r.Fatal("too many states, or a fault: ", r.fault)
	}
	g, _, err := learn(r.T, impatient(r))
	if err != nil {
		r.Fatal(err)
	}
	return newComparison(r, g)
}

// TestConstructs has those that random modules lack.
func TestConstructs(t *testing.T) {
	const start = "x = 0 /\\ y = 0"
	for _, test := range []struct {
		name, init, next, definitions string
		states                        int
	}{
		{"vast filter", `x \in {r \in [i : 0..40, j : 0..40] : r.i + r.j = 2} /\ y = 0`, "UNCHANGED <<x, y>>", "", 3},
		{"vast quantifier", start, `x' = x + 1 /\ y' = y /\ \E i \in 0..1100 : i + i = x * x * 600`, "", 3},
		{"vast forall", start, `x' = x + 1 /\ y' = y /\ \A i \in 1..1100 : i + x < 1102`, "", 3},
		{"vast union", start, `x' = x + 40 /\ y' = y /\ x \in (y..100) \cup {120}`, "", 5},
		{"vast difference", start, `x' = x + 1 /\ y' = y /\ x \in (y..100) \ {y + 2}`, "", 3},
		{"listed lazy union", start, `x' = Cardinality(((y + 1)..70) \cup {x}) /\ y' = y`, "", 2},
		{"vast intersection", start, `x' = x + 1 /\ y' = y /\ <<x>> \in Seq(Nat) \cap Seq(0..2)`, "", 4},
		{"strings", `x = "" /\ y = 0`, `Len(x) < 3 /\ x' = x \o "ab" /\ y' = Len(Tail(x')) /\ x \in STRING`, "", 3},
		{"negative divisor", start, `x < 3 /\ x' = x + 1 /\ y' = 7 \div (x - 4)`, "", 4},
		{"scattered", start, `x' \in {-5000, 0, 9000} /\ y' = x + 1`, "", 10},
		{"wide and mixed", `x \in 0..1100 /\ x % 1099 = 0 /\ y = 0`, `x' \in {a, 1100} /\ y' = IF x = a THEN 1 ELSE y`, "", 6},
		{"sequence to map", `x = <<>> /\ y = 0`, `y < 3 /\ y' = y + 1 /\ x' = IF y < 2 THEN Append(x, y) ELSE (2 :> x[1])`, "", 4},
		{"shrinking", `x = <<1, 2>> /\ y = [k |-> 1, l |-> 2]`, `x # <<>> /\ x' = Tail(x) /\ y' = [k |-> y.k]`, "", 3},
		{"nested", `x = <<>> /\ y = 0`, `Len(x) < 2 /\ y' = y /\ \E e \in {{}, {1}, <<>>, <<a>>} : x' = Append(x, e)`, "", 21},
		{"set of sets", `x = {} /\ y = 0`, `y < 2 /\ y' = y + 1 /\ x' = x \cup SUBSET {y} \cup {<<y>>}`, "", 3},
		{"set of sequences", `x = {} /\ y = {}`, `y' = {1} \ y /\ x' = (y \X {2}) \cup [y -> {3}]`, "", 3},
		{"implication", start, `(x = 0 => x' = 1) /\ (x # 0 => x' = 0) /\ y' = y`, "", 2},
		{"box and angle", start, `[x' = 1 - x]_x /\ <<y' \in 0..1>>_y`, "", 4},
		{"free to change", start, `ENABLED <<x' = x>>_<<x, y>> /\ ~ENABLED <<x' = x>>_x /\ x' = 1 /\ y' = y`, "", 2},
		{"the first is free", start, `ENABLED <<y' = y>>_<<x, y>> /\ x' = 1 /\ y' = y`, "", 2},
		{"unchanged expression", start, `x' \in 0..3 /\ UNCHANGED <<x % 2, y>>`, "", 2},
		{"action argument", start, `Both(x' = 1, y' = 2)`, `Both(A, B) == A /\ B`, 2},
		{"test argument", start, `\E t \in BOOLEAN : Both(t, x' = 1) /\ y' = t`, `Both(A, B) == A /\ B`, 2},
		{"operator argument", start, `Do(LAMBDA i : x' = i, y' = 1)`, `Do(Op(_), A) == Op(2) /\ A`, 2},
		{"primed argument", start, `x' = (x + 1) % 3 /\ y' = After(x + 1)`, `After(e) == e' - e`, 4},
		{
			"recursive action", start, `Any(2) /\ y' = y`,
			"RECURSIVE Any(_)\nAny(i) == IF i < 0 THEN FALSE ELSE x' = i \\/ Any(i - 1)", 3,
		},
		{
			"deep recursion", start, `x < 2 /\ x' = x + 1 /\ y' = Depth(300 + x)`,
			"RECURSIVE Depth(_)\nDepth(i) == IF i = 0 THEN 0 ELSE 1 + Depth(i - 1)", 3,
		},
		{
			"recursion on a prime", start, `x' = (x + 1) % 3 /\ y' = Last(x, 1)`,
			"RECURSIVE Last(_, _)\nLast(e, i) == IF i = 0 /\\ e >= 0 THEN e' ELSE IF i = 0 THEN 9 ELSE Last(e, i - 1)", 3,
		},
		{"many branches", start, `(\E i \in 0..8 : x' = i) /\ (\E i \in 0..8 : y' = i + x') /\ y' < 3`, "", 6},
		{"uneven branches", start, `\E k \in {1} : Ways /\ (\E i \in 0..8 : i > x' /\ (y' = i \/ TRUE)) /\ y' = 2`, `Ways == x' \in 0..8`, 9},
		{"many names", start, `x = 0 /\ \E i \in 1..17, j \in 1..17, k \in 1..17 : i + j < 3 /\ k < 3 /\ x' = k /\ y' = j`, "", 3},
		{"let", start, `LET v == x IN LET w == (LET u == v' IN u) IN w = 1 /\ y' = y`, "", 2},
		{
			"nested filters", start, `x' = x + 1 /\ y' = y /\ x \in {i \in {j \in Nat : j # 2} : i >= y}`, "", 3,
		},
		{
			"recursion by an operator", start, `x < 2 /\ x' = x + 1 /\ y' = Until(LAMBDA i : i > 3, x)`,
			"RECURSIVE Until(_, _)\nUntil(Done(_), i) == IF Done(i) THEN y ELSE 1 + Until(Done, i + 2)", 3,
		},
		{
			"recursive set", start, `x < 2 /\ x' = x + 1 /\ y' \in Upto(x)`,
			"RECURSIVE Upto(_)\nUpto(i) == IF i = 0 THEN {0} ELSE {i} \\cup Upto(i - 1)", 4,
		},
		{
			"merged before all is assigned", start,
			`(\E i \in 0..8 : x' = i) /\ (\E i \in 0..8 : (i = x' /\ y' = i) \/ i = 8) /\ y' = 2`, "", 10,
		},
		{"far apart", start, `x < 2 /\ x' = x + 1 /\ y' = {IF x = 0 THEN 90000 ELSE IF x = 1 THEN 7 ELSE x}`, "", 3},
		{"a set as a key", `x = {} /\ y = 0`, `x' = {1} \ x /\ y' = IF x \in {{1}, {2}, {3}} THEN 1 ELSE 0`, "", 3},
		{"sometimes a string", start, `x' = (IF x \in STRING THEN 1 ELSE "s") /\ y' = y`, "", 3},
		{"sometimes a sequence", `x = <<0>> /\ y = 0`, `x' = (IF x \in Seq(Nat) THEN [k |-> 1] ELSE <<1>>) /\ y' = y`, "", 3},
		{"long range in a sequence", `\E i \in 0..40 : x = <<i>> /\ y = 0`, `x' = <<>> /\ y' = y`, "", 42},
		{"union of unions", start, `x' = x + 1 /\ y' = y /\ x \in (((y..70) \cup {80}) \ {3}) \cap (y..900)`, "", 4},
		{"no initial state", `x \in {} /\ y = 0`, "UNCHANGED <<x, y>>", "", 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got := len(exact(small(t, test.init, test.next, test.definitions)).rows); got != test.states {
				t.Errorf("%d states, want %d", got, test.states)
			}
		})
	}
}

func TestEnabledInAnInstance(t *testing.T) {
	const inner = "---- MODULE Inner ----\nEXTENDS Naturals\nVARIABLES u, v\n" +
		"Up == u < 2 /\\ u' = u + 1 /\\ UNCHANGED <<v>>\nCan == ENABLED <<Up>>_<<u, v>>\n===="
	module := header + "I == INSTANCE Inner WITH u <- x \\div 2, v <- <<y>>\n" +
		"Init == x = 0 /\\ y = 0\nNext == I!Can /\\ x' = x + 1 /\\ y' = y"
	c := exact(read(t, module, plain, inner))
	if len(c.rows) != 5 {
		t.Errorf("%d states, want 5", len(c.rows))
	}
	c.conditions(c.expr("I!Can"), c.expr("I!Up"))
}

func TestFaults(t *testing.T) {
	for _, test := range []struct{ init, next, state string }{
		{`x = 0 /\ y = 0`, `x' = x + 1 /\ y' = 1 \div (2 - x)`, "<<2, 1>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ (x = 0 => y' = 0)`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ (x = 1 => y' > 0) /\ y' = 0`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = IF x = 1 THEN CHOOSE v : v # 1 ELSE 0`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' \in IF x = 1 THEN 3 ELSE {0}`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = 0 /\ (x = 1 => \E i \in Nat : i = x)`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = 0 /\ (x = 1 => Loop(x))`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = a /\ y' = Cardinality(0..x) - 1`, "<<a, 0>>"},
		{`x = {0} /\ y = 0`, `x' = {a} /\ y' = Max(x)`, "<<{a}, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = IF x = 1 THEN Tail(x :> 1)[1] ELSE 0`, "<<1, 0>>"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = IF x = 1 THEN Tail([k |-> x]) ELSE 0`, "<<1, 0>>"},
		{`x = 0 /\ y \in 0..1`, `x' = 1 \div x /\ y' = y`, "<<0, 0>>"},
		{`x \in 0..2 /\ y = 1 \div x`, "UNCHANGED <<x, y>>", ""},
		{`x \in 0..1 /\ (x = 0 => y = 0)`, "UNCHANGED <<x, y>>", ""},
	} {
		module := strings.Replace(header, "TLC", "TLC, FiniteSetsExt", 1) +
			"RECURSIVE Loop(_)\nLoop(i) == Loop(x + 0)\nInit == " + test.init + "\nNext == " + test.next
		g, _, err := learn(t, impatient(read(t, module, plain)))
		fault, isFault := errors.AsType[*lower.Fault](err)
		if _, positioned := errors.AsType[ir.Diagnostics](err); !isFault || !positioned || err.Error() != fault.Err.Error() {
			t.Errorf("%v: got %v, want a fault", test, err)
			continue
		}
		got := ""
		if fault.When != nil {
			for _, row := range g.rows {
				if at(row).holds(fault.When) {
					got += spell(g.Decode(row))
				}
			}
		}
		if got != test.state {
			t.Errorf("%v: the fault is in %q", test, got)
		}
	}
}

func TestFaultsInConditions(t *testing.T) {
	module := header + "Init == x = 1 /\\ y = 0\nNext == x' = x - 1 /\\ y' = y\nBounded == x >= 0"
	c := exact(read(t, module, plain+"CONSTRAINT Bounded"))
	// The first has no value in a state, and the others only at the end of the step that leaves the constraint.
	c.view(c.expr(`1 \div x`))
	c.elements(c.expr(`{1 \div x}`))
	c.conditions(c.expr(`1 \div (x + 1) >= 0`), c.expr(`1 \div (x' + 1) >= 0`))
	c.conditions(c.expr(`1 \div x >= 0`), c.expr(`1 \div x' >= 0`))
}

func TestAMappedVariableIsAssigned(t *testing.T) {
	const inner = "---- MODULE Inner ----\nVARIABLES u\nStart == u = 0\nStep == u' = 1\n===="
	module := header + "Same(v) == v\nI == INSTANCE Inner WITH u <- Same(x)\nInit == I!Start /\\ y = 0\nNext == I!Step /\\ y' = y"
	if got := len(exact(read(t, module, plain, inner)).rows); got != 2 {
		t.Errorf("%d states, want 2", got)
	}
}

func TestNoBehaviour(t *testing.T) {
	if _, err := impatient(read(t, "Two == 2", "")).Encode(free); !errors.Is(err, lower.ErrIrregular) {
		t.Errorf("got %v", err)
	}
}

func TestIrregular(t *testing.T) {
	for _, test := range []struct{ init, next, reason string }{
		{`x = 0 /\ y = 0`, `(x' = 1 /\ y' = y) \cdot (x' = x /\ y' = x)`, `\cdot has no symbolic form`},
		{`x = Nat /\ y = 0`, "UNCHANGED <<x, y>>", "a set that is too large"},
		{`x = [i \in 1..7000 |-> 0] /\ y = 0`, "UNCHANGED <<x, y>>", "too many parts"},
		{`x = 2^60 /\ y = 0`, "UNCHANGED <<x, y>>", "an integer that is too large"},
		{`x \in {0, 2^40} /\ y = 0`, `x' = x /\ y' = x * x`, "an integer may be too large"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = Cardinality((1..20000) \ {x})`, "too large to list"},
		{`x = 0 /\ y = 0`, `x' = 1 /\ y' = {x * 20000}`, "too many possible values"},
		{`x = 0 /\ y = 0`, `x' = x /\ y' = Deep(300)`, "where the interpreter finds one"},
		{`x = 0 /\ y = Deep(300)`, "UNCHANGED <<x, y>>", "initial predicate has no symbolic value"},
	} {
		r := small(t, test.init, test.next, "RECURSIVE Deep(_)\nDeep(i) == IF i = 0 THEN x ELSE Deep(i - 1)")
		_, _, err := learn(t, impatient(r))
		if !errors.Is(err, lower.ErrIrregular) || !strings.Contains(err.Error(), test.reason) {
			t.Errorf("%v: got %v", test, err)
		}
	}
}

func TestRounds(t *testing.T) {
	for _, test := range []struct {
		name, next     string
		patience       int64
		rounds, lo, hi int
	}{
		{"a rising counter doubles", `x + y < 100 /\ x' = x + 1 /\ y' = y`, 0, 7, 0, 125},
		{"a falling counter doubles", `x + y > -100 /\ x' = x - 1 /\ y' = y`, 0, 7, -125, 0},
		{"random runs find the range", `x < 20 /\ x' = x + 1 /\ y' = y`, 1000, 1, 0, 20},
		{"a rare value is guessed", `(x < 3 /\ x' = x + 1 /\ y' = y) \/ (x * x = 2 /\ x' = 5 /\ y' = y)`, 1000, 1, 0, 5},
	} {
		learner := impatient(small(t, `x = 0 /\ y = 0`, test.next))
		learner.Patience = test.patience
		g, rounds, err := learn(t, learner)
		if err != nil {
			t.Fatal(err)
		}
		typ := g.Pieces(0)[0].Type
		if rounds != test.rounds || typ.Lo != int64(test.lo) || typ.Hi != int64(test.hi) {
			t.Errorf("%s: %d rounds give %d..%d", test.name, rounds, typ.Lo, typ.Hi)
		}
	}
}

func TestAnAuditThatFailsIsNotForgotten(t *testing.T) {
	encoding, err := impatient(small(t, `x = 0 /\ y = 0`, `x' = 1 /\ y' = y`)).Encode(free)
	if err != nil {
		t.Fatal(err)
	}
	broken := errors.New("stopped")
	exact, err := encoding.Audit(func([]*ir.Expr) ([][]int64, error) { return nil, broken })
	if exact || err != broken {
		t.Errorf("got %t, %v", exact, err)
	}
	if exact, err := encoding.Audit(explore(t, encoding).find); exact || err != nil {
		t.Errorf("then got %t, %v", exact, err)
	}
}

func TestTheMeterStopsTheWork(t *testing.T) {
	spent := errors.New("spent")
	for patience, next := range []string{`x' = Cardinality({i \in 1..900 : i > x}) /\ y' = y`, `x' = 1 - x /\ y' = y`} {
		learner := impatient(small(t, `x = 0 /\ y = 0`, next))
		learner.Patience = int64(patience * 100)
		_, err := learner.Encode(func(work int64) error {
			if work > 0 {
				return spent
			}
			return nil
		})
		if err != spent {
			t.Errorf("%s: got %v", next, err)
		}
	}
}

// TestEventsAreLocal checks what makes an encoding fast: an event has only the variables that it needs.
func TestEventsAreLocal(t *testing.T) {
	r := read(t, header+`Ids == {a, b}
Init == x = [i \in Ids |-> [n |-> 0, on |-> FALSE]] /\ y = {}
Count(i) == x' = [x EXCEPT ![i].n = @ + 1] /\ UNCHANGED y
Send(i) == ~x[i].on /\ x' = [x EXCEPT ![i].on = TRUE] /\ y' = y \cup {[from |-> i]}
Never == x[a].on /\ ~x[a].on /\ x' = x /\ y' = {1}
Next == Never \/ UNCHANGED <<x, y>> \/ \E i \in Ids : Count(i) \/ Send(i)
Bounded == \A i \in Ids : x[i].n <= 1`, plain+"CONSTRAINT Bounded")
	system := exact(r).System
	names := func(vars []*ir.Var) (names []string) {
		for _, v := range vars {
			names = append(names, v.Name)
		}
		return names
	}
	got := []string{strings.Join(names(system.Vars), " ")}
	for _, event := range system.Events {
		c := event.Parts[0].Cases[0]
		var written []*ir.Var
		for _, u := range c.Updates {
			written = append(written, u.Var)
		}
		got = append(got, fmt.Sprint(event.Name, " ", event.Action, names(ir.VarsIn(c.Guard)), names(written)))
	}
	want := []string{
		`x[a].n x[a].on ([from |-> a] \in y) x[b].n x[b].on ([from |-> b] \in y)`,
		`Count(a) Count[x[a].n] [x[a].n]`,
		`Send(a) Send[x[a].on] [x[a].on ([from |-> a] \in y)]`,
		`Count(b) Count[x[b].n] [x[b].n]`,
		`Send(b) Send[x[b].on] [x[b].on ([from |-> b] \in y)]`,
		` [] []`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestEventCounts(t *testing.T) {
	for next, want := range map[string]int{
		`\E i \in 1..32 : x' = i /\ y' = y`:                                       32,
		`\E i \in 1..33 : x' = i /\ y' = y`:                                       1,
		`x' \in 1..8 /\ y' \in 1..8`:                                              64,
		`x' \in 1..8 /\ y' \in 1..9`:                                              1,
		`(x = 1 \/ x' = 0 \/ y = 0) /\ x' = 1 /\ y' = 1 - y`:                      1,
		`\E i \in 1..32, j \in 1..32, k \in 1..5 : x' = k /\ y' = y /\ i + j = 2`: 1,
		`\E i \in 1..32, j \in 1..32, k \in 1..4 : x' = k /\ y' = y /\ i + j = 2`: 4,
	} {
		encoding, err := impatient(small(t, `x \in 0..40 /\ y \in 0..9`, next)).Encode(free)
		if err != nil {
			t.Fatal(err)
		}
		if got := len(encoding.System.Events) - 1; got != want {
			t.Errorf("%s: %d events, want %d", next, got, want)
		}
	}
}

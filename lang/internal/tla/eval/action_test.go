package eval

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

const twoVariables = `EXTENDS Integers, FiniteSets
VARIABLES x, y
vars == <<x, <<y>>>>
Set(v, e) == v' = e
Both(A, B) == A /\ B
Grows(e) == e' > e
sum == x + y
RECURSIVE Down(_), Later(_, _), Spin
Down(n) == IF n = 0 THEN y' = 0 ELSE (x' = n /\ y' = n) \/ (Down(n - 1) /\ x' = -n)
Later(e, n) == IF n = 0 THEN e' ELSE Later(e + 1, n - 1)
Spin == x' = 1 /\ Spin
Half == INSTANCE Counter WITH c <- x \div 2
`

const counter = `---- MODULE Counter ----
EXTENDS Naturals
VARIABLE c
Step == c < 3 /\ c' = c + 1
CanStep == ENABLED <<Step>>_c
CanJump == ENABLED ((c' = 1 \/ c' = 2) /\ (c' > c + 1 \/ c' < c - 1))
CanRest == ENABLED (UNCHANGED c /\ c' > 0)
====`

func state(numbers ...int64) (s core.State) {
	for _, n := range numbers {
		s = append(s, value.Int(n))
	}
	return s
}

// gathered returns the states that a generator yields, as text.
func gathered(generate func(yield func(core.State) bool) error) (string, error) {
	var states []string
	err := generate(func(s core.State) bool {
		states = append(states, fmt.Sprint(s))
		return true
	})
	return strings.Join(states, ""), err
}

func successors(c *Compiled, now core.State) (string, error) {
	return gathered(func(yield func(core.State) bool) error { return c.Successors(now, yield) })
}

func TestSuccessors(t *testing.T) {
	f := load(t, twoVariables, "", counter)
	for _, test := range [][2]string{
		{`x' = y /\ y' = x`, "[2 1]"},
		{`x = 0 /\ x' = 1 /\ y' = 1`, ""},
		{`x' \in 3..4 /\ y' \in {x', 9}`, "[3 3][3 9][4 4][4 9]"},
		{`x' \in 3..4 /\ x' = 4 /\ y' = 0 /\ y' \in {0, 1}`, "[4 0]"},
		{`x' \in 3..5 /\ x' # 4 /\ 1 = x /\ UNCHANGED y`, "[3 2][5 2]"},
		{`(x' = 3 \/ x' = 4) /\ (y' = 5 \/ y' = 6)`, "[3 5][3 6][4 5][4 6]"},
		{`x' = 3 /\ y' = 4 /\ (x' > 0 \/ y' > 0)`, "[3 4]"},
		{`x' = 3 /\ y' = 4 /\ (x' > 5 \/ y' > 5)`, ""},
		{`x' \subseteq {3, 4} /\ x' \subseteq {4} /\ y' = 0`, "[{} 0][{4} 0]"},
		{`x' = (x + 1)..3 /\ y' = 0 /\ x' = y..3`, "[{2, 3} 0]"},
		{`\E n \in {x, y} : x' = n /\ y' = -n`, "[1 -1][2 -2]"},
		{`\A n \in 1..2 : (n = 1 => x' \in {n, 7}) /\ (n = 2 => y' \in {n, 8})`, "[1 2][1 8][7 2][7 8]"},
		{`(\A n \in {} : x' = n) /\ UNCHANGED vars`, "[1 2]"},
		{`IF x = 1 THEN x' = 5 /\ y' = 6 ELSE FALSE`, "[5 6]"},
		{`x' \in 0..1 /\ CASE x' = 0 -> y' = 7 [] OTHER -> y' = 8`, "[0 7][1 8]"},
		{`x' \in 0..1 /\ LET twice == 2 * x' IN y' = twice + twice`, "[0 0][1 4]"},
		{`x' \in 0..2 /\ UNCHANGED vars`, "[1 2]"},
		{`UNCHANGED x /\ x' \in 1..2 /\ y' = x'`, "[1 1]"},
		{`UNCHANGED <<x, x>> /\ y' = 0`, "[1 0]"},
		{`x' \in 0..3 /\ y' = 0 /\ UNCHANGED sum`, "[3 0]"},
		{`Both(Set(x, 4), Set(y, x' + 1))`, "[4 5]"},
		{`x' \in 0..2 /\ UNCHANGED y /\ Grows(sum)`, "[2 2]"},
		{`x' \in 5..6 /\ y' = Later(x, 2)`, "[5 7][6 8]"},
		{`Down(1) \/ Down(2)`, "[1 1][-1 0][2 2]"},
		{`[x' = 5 /\ y' = 5]_vars`, "[5 5][1 2]"},
		{`<<x' \in 0..1 /\ y' \in 1..2>>_vars`, "[0 1][0 2][1 1]"},
		{`(x' \in {y, 5} /\ UNCHANGED y) \cdot (y' = x + y /\ UNCHANGED x)`, "[2 4][5 7]"},
		{`x' \in 0..2 /\ y' = 0 /\ (ENABLED (x > 0 /\ x' = 1))'`, "[1 0][2 0]"},
		{`x' = 3 /\ ENABLED (x' = 4) /\ y' = x'`, "[3 3]"},
	} {
		c := f.compile(test[0])
		for range 2 {
			if got, err := successors(c, state(1, 2)); err != nil || got != test[1] {
				t.Errorf("%s: got %s, %v; want %s", test[0], got, err, test[1])
			}
		}
		for x := range int64(6) {
			for y := range int64(6) {
				holds, err := c.Holds(state(1, 2), state(x, y))
				if !strings.Contains(test[0], "subseteq") && holds != strings.Contains(test[1], fmt.Sprint(state(x, y))) {
					t.Errorf("%s: of the step to %d, %d: got %v, %v", test[0], x, y, holds, err)
				}
			}
		}
	}
}

func TestFaultsInActions(t *testing.T) {
	f := load(t, twoVariables, "", counter)
	for _, test := range [][3]string{
		{`x' = 1`, "", "a step of this action gives y' no value"},
		{`x' = y' /\ y' = 1`, "y'", "y' is read before it has been given a value"},
		{`x' \in Nat`, "Nat", "cannot list the elements of Nat"},
		{`\A n \in Nat : x' = n`, "Nat", "cannot list the elements of Nat"},
		{`x' = 1 /\ Grows(x')`, "x')", "x cannot be primed here"},
		{`Spin`, "Spin\n", "the recursion of Spin goes too deep"},
	} {
		_, err := successors(f.compile(test[0]), state(1, 2))
		checkFault(t, err, test[1], test[2])
	}
	_, err := gathered(f.compile("y = 1").Initial)
	checkFault(t, err, "", "the initial predicate gives x no value")
	_, err = gathered(f.compile(`y = x /\ x = 1`).Initial)
	checkFault(t, err, "x /", "x is read before it has been given a value")
}

func TestInitial(t *testing.T) {
	f := load(t, twoVariables, "", counter)
	for _, test := range [][2]string{
		{`x \in 1..2 /\ y = x + 1`, "[1 2][2 3]"},
		{`x \in 1..3 /\ y \in 1..2 /\ sum = 3`, "[1 2][2 1]"},
		{`x \in {n \in {m \in 1..9 : m > 4} : n < 7} /\ (y = 0 \/ y = x)`, "[5 0][5 5][6 0][6 6]"},
		{`x \in 0..1 /\ y = 0 /\ ENABLED (x = 1 /\ x' = 0)`, "[1 0]"},
	} {
		if got, err := gathered(f.compile(test[0]).Initial); err != nil || got != test[1] {
			t.Errorf("%s: got %s, %v; want %s", test[0], got, err, test[1])
		}
	}
}

func TestEnabled(t *testing.T) {
	f := load(t, twoVariables, "", counter)
	for text, want := range map[string]string{ // for x from 0 to 7
		`ENABLED (x' \in 1..x /\ x' > 5)`:         "00000011",
		`ENABLED <<x' = 2 /\ UNCHANGED y>>_vars`:  "11011111",
		`ENABLED <<x' = 2>>_vars`:                 "11111111",
		`ENABLED (UNCHANGED x /\ x' = 3)`:         "00010000",
		`ENABLED (x' = 6 \div (x - 1) /\ x' > 2)`: "0!110000",
		`Half!CanStep`:                            "11111100",
		`Half!CanJump`:                            "11000011",
		`Half!CanRest`:                            "00111111",
	} {
		c, got := f.compile(text), ""
		for x := range int64(8) {
			switch holds, err := c.Holds(state(x, 0), nil); {
			case err != nil:
				got += "!"
			case holds:
				got += "1"
			default:
				got += "0"
			}
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestEvaluationWhileYielding(t *testing.T) {
	f := load(t, twoVariables, "", counter)
	sum, seen := f.compile("sum + sum'"), ""
	err := f.compile(`UNCHANGED y /\ x' \in 1..9 /\ sum' > sum`).Successors(state(1, 2), func(next core.State) bool {
		v, err := sum.Eval(next, state(100, 100))
		seen += fmt.Sprint(next, v, err)
		return next[0].Int() < 3
	})
	if want := "[2 2] 204 <nil>[3 2] 205 <nil>"; err != nil || seen != want {
		t.Errorf("got %s, %v", seen, err)
	}
}

func TestRead(t *testing.T) {
	f := load(t, twoVariables, "", counter)
	for text, want := range map[string]uint64{
		`x' = 0 /\ UNCHANGED y`:                               0,
		`x = 0 /\ y = 0 /\ UNCHANGED vars`:                    1,
		`UNCHANGED vars /\ y' = 2`:                            2,
		`y' = 2 /\ UNCHANGED vars`:                            3,
		`x' = sum /\ y' = 0`:                                  3,
		`\E n \in 1..2 : x' = {m \in 1..y : m > 1} /\ y' = 0`: 2,
	} {
		c := f.compile(text)
		for range 2 { // the second time, some results are at hand
			if _, err := successors(c, state(1, 2)); err != nil || f.Read()&want != want || want < 2 && f.Read() != want {
				t.Errorf("%s: read %b, %v; want %b", text, f.Read(), err, want)
			}
		}
	}
}

func TestManyVariables(t *testing.T) {
	var names []string
	var now core.State
	for i := range 66 {
		names, now = append(names, fmt.Sprint("v", i)), append(now, value.Int(int64(i)))
	}
	f := load(t, "VARIABLES "+strings.Join(names, ", "), "")
	rest := " /\\ UNCHANGED <<" + strings.Join(names[:64], ", ") + ">>"
	got, err := successors(f.compile(`v65' = v64 /\ (v64' = v65 \/ v64' = v63)`+rest), now)
	want := fmt.Sprint(append(now[:64:64], state(65, 64)...)) + fmt.Sprint(append(now[:64:64], state(63, 64)...))
	if err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
	_, err = successors(f.compile(`v64' = 0`+rest), now)
	checkFault(t, err, "", "gives v65' no value")
}

const actions = `EXTENDS Integers
VARIABLE x
Init == x = 0
Add(n) == x' = x + n
Jump(m, n) == x' = m * n \/ x' = -m
Take(n) == LET half == n \div 2 IN x' = half
Run(A) == A
RECURSIVE Hop(_)
Hop(n) == x' = -n \/ (n > 8 /\ Hop(n - 1))
Next == \/ \E n \in 1..2 : Add(n + 1)
        \/ LET two == 2 IN \E m \in {5} : Jump(m, two)
        \/ \E n \in 1..x : Add(100 * n) \/ Take(n)
        \/ \E n \in 1..3000 : Add(n)
        \/ Add(1 \div 0)
        \/ Run(x' = 77)
        \/ Hop(9)
`

func TestActions(t *testing.T) {
	f := load(t, actions, "INIT Init NEXT Next")
	split, err := f.Actions()
	want := "[Add(2) Add(3) Jump(5, 2) Jump(5, 2) Next Next Next Next Next]"
	if err != nil || fmt.Sprint(split) != want {
		t.Fatalf("got %v, %v", split, err)
	}
	for i, want := range []string{"[6]", "[7]", "[10]", "[-5]"} {
		if got, _ := successors(f.Compile(split[i].Expr), state(4)); got != want {
			t.Errorf("%v leads to %s", split[i], got)
		}
	}
	described := []core.Action{
		f.Describe(split[0], state(4), state(6)), f.Describe(split[4], state(4), state(304)),
		f.Describe(split[4], state(4), state(2)), f.Describe(split[7], state(4), state(77)),
		f.Describe(split[8], state(4), state(-9)),
	}
	if got := fmt.Sprint(described); got != "[Add(2) Add(300) Take(4) Next Hop(9)]" {
		t.Errorf("described as %s", got)
	}
	if none, err := load(t, "", "").Actions(); slices.Concat(none) != nil || err != nil {
		t.Errorf("with no behaviour: %v, %v", none, err)
	}
}

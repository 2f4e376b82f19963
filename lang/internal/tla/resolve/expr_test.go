package resolve

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
)

func module(name, body string) string { return "---- MODULE " + name + " ----\n" + body + "\n====" }

func load(t *testing.T, body, config string, others ...string) *Root {
	t.Helper()
	root, err := Text(body, config, others...)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func formula(t *testing.T, root *Root, text string) *core.Expr {
	t.Helper()
	e, err := root.Expr(&ir.Source{Name: "-f", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func headlines(err error) string {
	diagnostics, _ := err.(ir.Diagnostics)
	var lines []string
	for _, d := range diagnostics {
		lines = append(lines, d.Headline())
	}
	return strings.Join(lines, "\n")
}

// evaluate returns the value of a constant expression, or the error.
func evaluate(root *Root, text string) string {
	e, err := root.Expr(&ir.Source{Name: "-f", Text: text})
	if err != nil {
		return headlines(err)
	}
	v, err := eval.New(root.Model).Compile(e).Eval(nil, nil)
	if err != nil {
		return headlines(err)
	}
	return v.String()
}

func expectValues(t *testing.T, root *Root, values map[string]string) {
	t.Helper()
	for text, want := range values {
		if got := evaluate(root, text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestExpressions(t *testing.T) {
	root := load(t, `EXTENDS Integers, Sequences
Twice(F(_), x) == F(F(x))
Again(F(_), x) == Twice(F, x)
With(op(_, _)) == op(7, 2)
a ++ b == 10 * a + b
RECURSIVE Even(_), Odd(_)
Even(n) == n = 0 \/ Odd(n - 1)
Odd(n) == n # 0 /\ Even(n - 1)
fact[n \in Nat] == IF n = 0 THEN 1 ELSE n * fact[n - 1]
Unused == 1.5
THEOREM Sequent == ASSUME TRUE PROVE TRUE
THEOREM Unread == NoSuchName`, "")
	expectValues(t, root, map[string]string{
		`<<Again(LAMBDA x : x * x, 3), Twice(Tail, <<1, 2, 3>>), With( - ), With(++)>>`: `<<81, <<3>>, 5, 72>>`,
		`<<Even(4), Odd(4), fact[4]>>`:                                                  `<<TRUE, FALSE, 24>>`,
		`[x \in {1}, <<y, z>> \in {<<2, 3>>} |-> x ++ y ++ z][1, <<2, 3>>]`:             `123`,
		`{x ++ y : x \in 1..2, y \in {5}}`:                                              `{15, 25}`,
		`{<<x, y>> \in {1, 2} \X {2} : x < y}`:                                          `{<<1, 2>>}`,
		`\E x \in {1}, y \in {2} : x < y`:                                               `TRUE`,
		`\A x \in {1} : \A x \in {x + 1} : x = 2`:                                       `TRUE`,
		`[<<1, <<2>>>> EXCEPT ![1] = @ + 1, ![1] = @ * 5, ![2] = [@ EXCEPT ![1] = -@]]`: `<<10, <<-2>>>>`,
		`[b |-> 1, a |-> 2] \in [b : {1}, a : {2}]`:                                     `TRUE`,
		`LET k == 2 F(x) == x * k IN here :: F(4)`:                                      `8`,
		`CASE FALSE -> STRING [] OTHER -> BOOLEAN`:                                      `{FALSE, TRUE}`,

		`Unused`:                      `Test.tla:11:11: real numbers such as 1.5 are not supported`,
		`9223372036854775808`:         `-f:1:1: this number does not fit in 64 bits`,
		`Twise`:                       `-f:1:1: Twise is not defined; did you mean Twice?`,
		`1 ** 2`:                      `-f:1:3: ** is not defined`,
		`SumSet({})`:                  `-f:1:1: SumSet is not defined; add FiniteSetsExt to EXTENDS`,
		`Take(1, 2)`:                  `-f:1:1: Take is not defined`,
		`@`:                           `-f:1:1: @ has a meaning only in the new value of an EXCEPT`,
		`Even`:                        `-f:1:1: Even takes 1 argument, not 0`,
		`fact(1)`:                     `-f:1:1: fact takes no arguments, not 1`,
		`With(Even)`:                  `-f:1:6: expected an operator that takes 2 arguments, or a LAMBDA that does`,
		`With(LAMBDA x : x)`:          `-f:1:6: expected an operator that takes 2 arguments, or a LAMBDA that does`,
		`With(Twice)`:                 `-f:1:6: Twice cannot be passed here, since its parameters do not fit`,
		`Twice(++, 1)`:                `-f:1:7: ++ cannot be passed here, since its parameters do not fit`,
		`Even(LAMBDA x : x)`:          `-f:1:6: a LAMBDA can only be the argument for a parameter that is an operator`,
		`[a |-> 1, b |-> 2, a |-> 3]`: `-f:1:20: the field a is given twice`,
		`\E x, x \in {} : TRUE`:       `-f:1:7: x is bound twice here`,
		`Sequent`:                     `-f:1:1: Sequent is an ASSUME ... PROVE, which is not a formula`,
		`1 +`:                         `-f:1:4: unexpected end of the text; expected an expression`,
	})
	if e := formula(t, root, `Again(Even, 1)`); e.Args[0].Def.Name != "Even" || e.Def.Body.Args[0].Op != core.Bound {
		t.Errorf("an operator is wrapped when it is passed: %s", e)
	}
	if e := formula(t, root, `LET a == 1 I == INSTANCE Sequences b == 2 IN a`); len(e.Defs) != 2 || e.Defs[1].Name != "b" {
		t.Errorf("a LET lists %d definitions", len(e.Defs))
	}
}

func TestSubexpressions(t *testing.T) {
	root := load(t, `EXTENDS Integers
List == /\ 1 = 2
        /\ outer :: 3 < (inner :: 4 + 5)
Op(p) == \E x, y \in {p}, z \in {7} : LET k == 2 G(q) == q * x IN body(x, y, z) :: k * z + p
Misc == <<[a |-> 1, b |-> 2], CASE FALSE -> 3 [] OTHER -> 4, [<<5>> EXCEPT ![1] = 6], WF_<<7>>(8), Op(9)!1>>
Apply(F(_, _, _, _)) == F(1, 2, 3, 4)
THEOREM Fact == 6 * 7
I == INSTANCE Integers
Sum == I!+(4, 5)`, "")
	expectValues(t, root, map[string]string{
		`<<List!1, List!1!<<, List!1!>>, List!2!1, List!outer!inner, List!outer!:!>>, Fact!: >>`: "" +
			`<<FALSE, 1, 2, 3, 9, 9, 42>>`,
		`<<Op(1)!1, Op(1)!2, Op(1)!(2, 3, 4), Op(1)!(2, 3, 4)!G(5), Op(1)!body(2, 3, 5)>>`: `<<{1}, {7}, 9, 10, 11>>`,
		`<<Misc!1!2, Misc!2!1!2, Misc!2!2!2, Misc!3!1, Misc!4!1, Misc!4!2>>`: "" +
			`<<2, 3, 4, <<5>>, <<7>>, 8>>`,
		`Sum!2`:                           `5`,
		`<<Apply(Op!@), Apply(Op!body)>>`: `<<9, 9>>`,

		`List!3`:     `-f:1:6: the expression at Test.tla:3:9 has no part 3 that can be selected`,
		`List!0`:     `-f:1:6: the expression at Test.tla:3:9 has no part 0 that can be selected`,
		`List!1(2)`:  `-f:1:6: the expression at Test.tla:3:9 has no part 1 that can be selected`,
		`List!inner`: `-f:1:6: the expression at Test.tla:3:9 has no label inner`,
		`List!(1)`:   `-f:1:6: the expression at Test.tla:3:9 binds no names`,
		`Op(1)!(2)`:  `-f:1:7: this selector takes 3 arguments, not 1`,
		`TRUE!1`:     `-f:1:1: TRUE is not an instance or a formula's definition, so ! selects nothing in it`,
		`Nat!1`:      `-f:1:1: Nat is not an instance or a formula's definition, so ! selects nothing in it`,
	})
}

func TestFaultsInModules(t *testing.T) {
	for body, want := range map[string]string{
		"A == B\nB == C": "Test.tla:2:6: B is used before its definition on line 3 is complete; " +
			"move that up, or declare it RECURSIVE\nTest.tla:3:6: C is not defined",
		"A == -1":            "Test.tla:2:6: prefix - is not defined; add Integers to EXTENDS",
		"VARIABLE x\nx == 1": "Test.tla:3:1: x is already defined, at Test.tla:2:10",
		"RECURSIVE F(_)\nCONSTANT F": "" +
			"Test.tla:2:11: F is declared RECURSIVE, but no definition of it follows",
		"RECURSIVE F(_)\nF == 1": "Test.tla:3:1: RECURSIVE says that F takes 1 argument",
		"VARIABLE x\nA == x'\nB == A'": "" +
			"Test.tla:4:6: this is an action, where at most a state function can stand",
		"VARIABLE x\nA == [x]_(x')": "" +
			"Test.tla:3:11: this is an action, where at most a state function can stand",
		"A == ENABLED []TRUE": "" +
			"Test.tla:2:14: this is a temporal formula, where at most an action can stand",
		"VARIABLE x\nASSUME x":                           "Test.tla:3:1: this assumption depends on a variable",
		"A == LET RECURSIVE F b == 1 b == 2 F == 3 IN 4": "Test.tla:2:29: b is already defined, at Test.tla:2:22",
		"CONSTANT N": "" +
			"Test.tla:2:10: the constant N has no value; give it one in the configuration, or with -D",
		"RECURSIVE F\nF == F!:": "Test.tla:3:8: this expands to over 50000 levels, which is the limit",
		"(* --algorithm A { } *)": "" +
			"Test.tla:2:4: this PlusCal algorithm has no translation; run the translator (pcal.trans) on the file first",
	} {
		if _, err := Text(body, ""); headlines(err) != want {
			t.Errorf("%s\n got %s\nwant %s", body, headlines(err), want)
		}
	}
}

func TestLevelsAndRecursion(t *testing.T) {
	root := load(t, `VARIABLE x
Can(A) == ENABLED A
Both(A, B) == Can(A) /\ LET C == B IN C
RECURSIVE P(_), Q(_), R(_)
P(n) == Q(n)
Q(n) == R(n)
R(n) == P(n) /\ x
Outside(n) == P(n)
f[n \in {}] == f[n]
g[n \in {}] == f[n]`, "")
	for text, want := range map[string]string{
		`Can(x' = x)`: "1 false", `Both(x', x)`: "1 false", `Both(x, x')`: "2 false", `Knows(x, x)`: "1 false",
		`P(1)`: "1 true", `Q(1)`: "1 true", `R(1)`: "1 true", `Outside(1)`: "1 false", `f`: "0 true", `g`: "0 false",
		`\EE y : WF_x(y)`: "3 false",
	} {
		e := formula(t, root, text)
		if got := fmt.Sprint(e.Level, e.Def != nil && e.Def.Recursive); got != want {
			t.Errorf("%s has the level and recursion %s, want %s", text, got, want)
		}
	}
}

// FuzzLoad checks that any module and configuration give a model or an error.
func FuzzLoad(f *testing.F) {
	f.Add(counter+"I(p) == INSTANCE Inner WITH v <- <<x, p>>, c <- 1\nP == I(2)!Fair /\\ Spec!2!1", "SPECIFICATION Spec PROPERTY P")
	f.Add(counter+"CONSTANT F(_), N\nINSTANCE Inner WITH v <- x, c <- N", "CONSTANT F(1) = {a} N <- Init Get <- [Inner] N")
	f.Add("EXTENDS SequencesExt\nRECURSIVE G(_)\nG(s) == LET a ++ b == l :: a IN FoldLeft(++, G!l, s)", "")
	f.Fuzz(func(t *testing.T, body, config string) {
		if _, err := Text(body, config, inner); err != nil && headlines(err) == "" {
			t.Errorf("this is not a diagnostic: %v", err)
		}
	})
}

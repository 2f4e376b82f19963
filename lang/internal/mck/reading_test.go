package mck

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

// outline shows the shape of an expression, with each operator before its operands.
func outline(e *expr) string {
	if len(e.args) == 0 {
		return e.text
	}
	if e.kind == parenExpr {
		return outline(e.args[0])
	}
	parts := []string{e.text}
	for _, arg := range e.args {
		parts = append(parts, outline(arg))
	}
	return "(" + strings.TrimSpace(strings.Join(parts, " ")) + ")"
}

func TestWordsAreOperatorsOnlyBeforeOperands(t *testing.T) {
	for text, want := range map[string]string{
		"F in S":                               "(in F S)",
		"F in":                                 "(F in)",
		"neg mod 2":                            "(mod neg 2)",
		"neg -x":                               "(neg (- x))",
		"X - 1":                                "(+ X (1))",
		"AX - 1":                               "(AX (- 1))",
		"X 3":                                  "(X 3)",
		"X 3 p":                                "(X p)",
		"x == F U G":                           "(U (== x F) G)",
		"AG W - 1":                             "(AG (+ W (1)))",
		"EK":                                   "EK",
		"gfp xor (p)":                          "(xor gfp p)",
		"Count in S":                           "(in Count S)",
		`A (U /\ U U U \/ U)`:                  `(A (U (/\ U U) (\/ U U)))`,
		`A (neg U /\ p U q)`:                   `(A (U (/\ (neg U) p) q))`,
		`A (a[1] /\ (p U q) U r)`:              `(A (U (/\ (a 1) (U p q)) r))`,
		`A (p /\ G U q)`:                       `(A (U (/\ p G) q))`,
		`A (p /\ G q U r)`:                     `(A (/\ p (U (G q) r)))`,
		`A (p /\ X^2 q U r)`:                   `(A (/\ p (U (X q) r)))`,
		`A (p /\ q U r U s)`:                   `(A (/\ p (U q (U r s))))`,
		`A (p /\ Knows B W U q U r)`:           `(A (/\ p (U (Knows W) (U q r))))`,
		`A (p /\ q W W \/ r)`:                  `(A (W (/\ p q) (\/ W r)))`,
		`AF (p /\ q U r)`:                      `(AF (/\ p (U q r)))`,
		"let a = if p then x else y in a in S": "(let (in a S))",
	} {
		c := &compiler{}
		e := c.parseFormula(&ir.Source{Text: text})
		if len(c.errs) > 0 {
			t.Errorf("%s: %v", text, c.errs)
		} else if got := outline(e); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestKeywordsAreNamesAtTheEndOfADeclaration(t *testing.T) {
	followers := []string{
		"x : Bool", "x, y : {0..1}", "q : Queue(Bool, 1)", "const N = 1", "type T = Bool", "define d = True",
		"agent A", "action Go -> skip", "action Go(i : Bool) -> skip", "action Go when True -> skip",
		"transitions begin end", `protocol "p" begin end`, "init_cond = True", "fairness = True",
		"fairness for i : Bool = i", "spec_obs = True", "spec_obs_bmc 1 = True",
	}
	words := strings.Fields("const type define agent action protocol neg F Knows Count Sum let var W resolve gfp")
	for _, word := range words {
		for _, follower := range followers {
			if _, err := compile(fmt.Sprintf("%s : Bool\ninit_cond = True /\\ %[1]s\n%s", word, follower)); err != nil {
				t.Errorf("%s before %s: %v", word, follower, err)
			}
		}
	}
}

func TestFormulasPrintWithTheirInstances(t *testing.T) {
	const model = `p : Bool n : {0..3} a : Bool[4] agent A
		define at(i) = EX a[i] define both(f, g) = f /\ EX g
		spec_obs = `
	for text, want := range map[string]string{
		"Forall i : {1} (at(i + 1))":                    "EX a[2]",
		"neg at(n div 2)":                               "EX a[(n div 2)]",
		`neg both(p \/ a[0], ((p)))`:                    `(p \/ a[0]) /\ EX (p)`,
		"Forall i : {1} (Exists k, i : {i..2} (k < i))": "Exists k, i : {1..2} (k < i)",
		"Forall i : {1} ((let i = i + 1 in i) == n)":    "(let i = 1 + 1 in i) == n",
		"Forall i : {1} (a == [p, p, n == i, p])":       "a == [p, p, n == 1, p]",
		"neg AX^3 p":                       "AX^3 p",
		"AX^3 p":                           "AX^2 p",
		"AX^2 p":                           "AX p",
		`p \/ p ~> n == 1`:                 `(p \/ p) => F n == 1`,
		"p ~> neg n == if p then 1 else 2": "p => F (neg n == if p then 1 else 2)",
		"n > 0 W p":                        `neg p U (neg n > 0 /\ neg p)`,
		"(EX p) xor p xor AX p xor p":      "(EX p) xor p",
	} {
		if got := mustCompile(t, model+text).Specs[0].Formula; innerText(got) != want {
			t.Errorf("%s: got %s, want %s", text, innerText(got), want)
		}
	}
}

// innerText spells the first operand of f, or of the path formula that f is about.
func innerText(f *ir.Formula) string {
	if f.Op == ir.AllPaths {
		f = f.Args[0]
	}
	return f.Args[0].String()
}

func TestTheLeadingOperatorRuleShowsItsReading(t *testing.T) {
	for text, want := range map[string]string{
		`AG p /\ AG p`: "",
		`AG (p => p)`:  "",
		`AX EX p => p`: "AX EX (p => p)",
		"AG ready" + strings.Repeat(` /\ ready`, 7) + ` /\ p`: `AG (ready /\ ready /\ ready ... ready /\ ready /\ ready /\ p)`,
		"AG p" + strings.Repeat(` /\ ready`, 7) + "   ":       "AG (p" + strings.Repeat(` /\ ready`, 7) + ")",
	} {
		spec := mustCompile(t, "p, ready : Bool spec_obs = "+text).Specs[0]
		if spec.Reading != want || (spec.Tight == nil) != (want == "") {
			t.Errorf("%s: got %q", text, spec.Reading)
		}
	}
}

func TestNamesOfVariablesAndEvents(t *testing.T) {
	system := mustCompile(t, `type P = {1..2} type Hue = {Red} type Truth = {False, True}
		r : record {on : Truth}[Hue] q : Queue(P, 1) i : P a : Bool[P][P]
		agent A "p" observes (i, -i, a[i][_], tail(q), {i * 2 for k : P}, q.length, r[Red].on == True)
		protocol "p" pc : Bool define has(b) = b /\ pc begin skip end
		agent r spec_obs = r[Red].on /\ A.has(True)`)
	names := func(vars []*ir.Var) (text string) {
		for _, v := range vars {
			text += v.Name + "; "
		}
		return text
	}
	const computed = "(-i); a[i][1]; a[i][2]; (i * 2); "
	const declared = "r[Red].on; q.length; q[0]; i; a[1][1]; a[1][2]; a[2][1]; a[2][2]; A.pc; "
	if got := names(system.Vars); got != declared+computed+"A.pc'; " {
		t.Errorf("the variables are %s", got)
	}
	if got := names(system.Agents[0].Observes); got != "r[Red].on; q.length; i; "+computed {
		t.Errorf("A observes %s", got)
	}

	system = mustCompile(t, `type P = {1..2} type Q = {2..2}
		action Go(i : P, s : Subsets(P, 1)) when i in s -> skip action Stop -> skip
		fairness = weak {Go(Q, _), Stop} fairness = strong {Go(_, {1})}`)
	var got []string
	for _, fairness := range system.Fairness {
		for _, event := range fairness.Events {
			got = append(got, event.Name)
		}
	}
	if fmt.Sprint(got) != "[Go(2, {2}) Stop Go(1, {1})]" || len(system.Events) != 4 {
		t.Errorf("got %v of %d events", got, len(system.Events))
	}
}

func TestFormulasPassedToAGuardAreTests(t *testing.T) {
	system := mustCompile(t, "p : Bool agent A define either(f) = f \\/ p action Go when either(Knows A p) -> skip")
	if len(system.Program.Tests) != 1 {
		t.Error(describeTests(system.Program))
	}
}

func TestErrorsStopAtTwenty(t *testing.T) {
	_, err := compile(strings.Repeat("spec_obs = missing\n", 21))
	if got := len(err.(ir.Diagnostics)); got != 20 {
		t.Errorf("got %d errors", got)
	}
}

package tla

import (
	"slices"
	"strings"
	"testing"

	"ctlk/internal/learn"
)

// counter counts to 3, and is on lines 3 to 7.
const counter = `VARIABLE x
Init == x = 0
Up(n) == x + n <= 3 /\ x' = x + n
Next == \E n \in 1..2 : Up(n)
Spec == Init /\ [][Next]_x /\ WF_x(Next)
`

func TestFiniteRunsRefute(t *testing.T) {
	const body = counter + `Low(n) == x < n
Small == x >= 0 /\ \A n \in {5, 3} : Low(n)
Natural == x \in Nat
Steady == [][x' = x + 1]_x
Rises == [][x' > x]_x
Starts == x = 1
Both == x = 0 /\ [](x > 0 => IF x = 2 THEN Low(1) ELSE TRUE)`
	evidence := map[string]string{
		"Small":    "(0) Up(1) (1) Up(2) (3) | Small | Low(3) | x < 3",
		"Steady":   "(0) Up(2) (2) | [x' = x + 1]_x | x' = x + 1",
		"Starts":   "(0) | Starts | x = 1",
		"Both":     "(0) Up(2) (2) | x > 0 => (IF x = 2 THEN Low(1) ELSE TRUE) | Low(1) | x < 1",
		"Deadlock": "(0) Up(1) (1) Up(2) (3) | ENABLED Next",
	}
	eachMethod(t, func(t *testing.T, method learn.Method) {
		config := "SPECIFICATION Spec INVARIANTS Small Natural PROPERTIES Steady Rises Starts Both"
		got := checkAll(t, load(t, body, config), method)
		const want = "4 Small=fails Natural=holds Steady=fails Rises=holds Starts=fails Both=fails Deadlock=fails"
		if got.String() != want {
			t.Errorf("got %v", got)
		}
		for name, want := range evidence {
			// There are two shortest ways to 3.
			if text := strings.Replace(got.evidence[name], "Up(2) (2) Up(1)", "Up(1) (1) Up(2)", 1); text != want {
				t.Errorf("%s: got %s, want %s", name, text, want)
			}
		}
	})
}

func TestVerdicts(t *testing.T) {
	const spec = "SPECIFICATION Spec CHECK_DEADLOCK FALSE "
	for _, c := range []struct{ name, body, config, want string }{
		{"no spec", counter, spec, "4"},
		{"no fairness under INIT", counter + "Ends == <>(x = 3)", "INIT Init NEXT Next PROPERTY Ends",
			"4 Ends=fails Deadlock=fails"},
		{"a step that changes nothing is no deadlock", counter + `Idle == Next \/ UNCHANGED x`, "INIT Init NEXT Idle",
			"4 Deadlock=holds"},
		{"quantified properties", counter + `
			Each == \A n \in 0..3 : (x = n) ~> (x = 3)
			Some == \E n \in 0..3 : <>[](x = n)
			None == \E n \in 0..2 : <>[](x = n)
			Empty == \A n \in {} : <>FALSE`,
			spec + "PROPERTIES Each Some None Empty", "4 Each=holds Some=holds None=fails Empty=holds"},
		{"choices between formulas", counter + `
			Pick(n) == CASE n = 1 -> <>(x = 1) [] n = 2 -> <>(x = 3) [] OTHER -> <>(x = 4)
			One == Pick(1)
			Two == LET n == 2 IN Pick(n)
			Other == Pick(3)
			Skipped == 1 = 2 => Pick(3)
			Then == [](IF x = 2 THEN [](x > 1) ELSE <>(x = 3))
			Else == [](IF x = 2 THEN <>(x = 3) ELSE [](x > 1))`,
			spec + "PROPERTIES One Two Other Skipped Then Else",
			"4 One=fails Two=holds Other=fails Skipped=holds Then=holds Else=fails"},
		{"a guard keeps an operand from being evaluated", counter + `
			And == [](x > 0 /\ 6 \div x = 6 /\ <>(x = 2) => <>(x = 3))
			Or == [](x = 0 \/ 6 \div x = 6 \/ [](x > 1))`,
			spec + "PROPERTIES And Or", "4 And=holds Or=holds"},
		{"an assumption in the specification", counter + `
			Lazy == Init /\ [][Next]_x /\ <>[](x = 2)
			Moves == <>(x = 2)
			Ends == <>(x = 3)
			Stays == [](x = 1 => <>(x = 2)) /\ <>(x > 0)
			Never == x # 3`,
			"SPECIFICATION Lazy CHECK_DEADLOCK FALSE INVARIANT Never PROPERTIES Moves Ends Stays",
			"4 Never=fails Moves=holds Ends=fails Stays=holds"},
		{"safety ignores fairness", counter + `
			Back == Init /\ [][Next]_x /\ []<>(x = 1)
			Never == [](x # 3)
			Gets == <>(x = 1)`,
			"SPECIFICATION Back CHECK_DEADLOCK FALSE PROPERTIES Never Gets", "4 Never=fails Gets=holds"},
		{"states just outside a constraint are checked but not counted", counter + `
			Within == x < 1
			Three == x # 3
			Two == x # 2
			Steady == [][x' = x + 1]_x`,
			"SPECIFICATION Spec CONSTRAINT Within INVARIANTS Three Two PROPERTY Steady",
			"1 Three=holds Two=fails Steady=fails Deadlock=holds"},
		{"initial states outside a constraint are checked too", counter + `
			Any == x \in {0, 9}
			Within == x < 4
			Zero == x = 0
			Natural == x >= 0`,
			"INIT Any NEXT Next CHECK_DEADLOCK FALSE CONSTRAINT Within INVARIANTS Within Natural PROPERTIES Zero",
			"4 Within=fails Natural=holds Zero=fails"},
		{"a run that a constraint cuts short counts for knowledge, but not for liveness", counter + `
			Within == x < 3
			Blind == Knows(0, x = 0)
			Never == <>(x = 4)`,
			spec + "CONSTRAINT Within INVARIANT Blind PROPERTY Never", "3 Blind=fails Never=holds"},
		{"an action constraint", counter + `
			Jumps == x' = x + 2
			One == x # 1
			Four == x # 4`,
			spec + "ACTION_CONSTRAINT Jumps INVARIANTS One Four", "2 One=fails Four=holds"},
		{"a fault in an invariant", counter + `Bad == 6 \div (3 - x) > 0`, spec + "INVARIANT Bad", "fault: M.tla:8:"},
		{"a fault in a property", counter + `Bad == <>(6 \div (3 - x) > 9)`, spec + "PROPERTY Bad", "fault: M.tla:8:"},
		{"a false assumption", counter + "ASSUME 1 > 2", spec, "fault: M.tla:8:"},
	} {
		t.Run(c.name, func(t *testing.T) {
			eachMethod(t, func(t *testing.T, method learn.Method) {
				got := checkAll(t, load(t, c.body, c.config), method).String()
				if got != c.want && !(strings.HasSuffix(c.want, ":") && strings.HasPrefix(got, c.want)) {
					t.Errorf("got  %s\nwant %s", got, c.want)
				}
			})
		})
	}
}

func TestALatePredicateIsAboutAllInitialStates(t *testing.T) {
	eachMethod(t, func(t *testing.T, method learn.Method) {
		c := open(t, load(t, counter+`Unfair == Spec /\ []<>(x = 4)`, "SPECIFICATION Unfair"), method)
		for formula, want := range map[string]string{"x = 0": "holds", "x = 1": "fails", "Possible(x = 9)": "holds"} {
			if got := ask(t, c, formula); got != want {
				t.Errorf("%s: got %s", formula, got)
			}
		}
	})
}

func TestRefinement(t *testing.T) {
	const body = `VARIABLE x
		---- MODULE Bit ----
		VARIABLE b
		Flip == b' = 1 - b
		Spec == b = 0 /\ [][Flip]_b /\ WF_b(Flip)
		====
		Next == x' = (x + 1) % 4
		Safe == x = 0 /\ [][Next]_x
		Live == Safe /\ WF_x(Next)
		High == INSTANCE Bit WITH b <- x \div 2
		Late == INSTANCE Bit WITH b <- (x + 1) % 2
		Wide == INSTANCE Bit WITH b <- x
		H == High!Spec
		L == Late!Spec
		W == Wide!Spec`
	eachMethod(t, func(t *testing.T, method learn.Method) {
		for spec, want := range map[string]string{
			"Live": "4 H=holds L=fails W=fails Deadlock=holds",
			"Safe": "4 H=fails L=fails W=fails Deadlock=holds",
		} {
			if got := checkAll(t, load(t, body, "PROPERTIES H L W SPECIFICATION "+spec), method); got.String() != want {
				t.Errorf("%s: got %v", spec, got)
			}
		}
	})
}

func TestWarnings(t *testing.T) {
	const body = counter + `Within == x < 2
		Ends == <>(x = 3)
		Knowing == Knows(x, x >= 0)
		Safe == Init /\ [][Next]_x
		None == x \in {} /\ [][Next]_x
		Unfair == Spec /\ []<>(x = 4)
		Assuming == Spec /\ <>[](x = 3)`
	for config, want := range map[string]string{
		"Safe CONSTRAINT Within PROPERTY Ends":     "a constraint cuts runs short",
		"Spec CONSTRAINT Within INVARIANT Knowing": "a constraint leaves out states",
		"Safe CONSTRAINT Within INVARIANT Within":  "",
		"Spec INVARIANT Knowing":                   "",
		"Spec PROPERTY Ends":                       "",
		"None INVARIANT Within":                    "there is no initial state",
		"Unfair PROPERTY Ends":                     "no run meets all the fairness conditions",
		"Assuming PROPERTY Ends":                   "",
		"Assuming INVARIANT Knowing":               "the knowledge operators take no account of this",
	} {
		got := checkAll(t, load(t, body, "SPECIFICATION "+config), learn.Listing)
		hasWant := func(warning string) bool { return strings.Contains(warning, want) }
		if got.err != nil || len(got.warnings) > 1 || slices.ContainsFunc(got.warnings, hasWant) != (want != "") {
			t.Errorf("%s: got %v with %q", config, got, got.warnings)
		}
	}
}

func TestFormulasAreRefusedByName(t *testing.T) {
	const body = counter + `Of(P) == Knows(x, P)
		RECURSIVE Deep(_)
		Deep(n) == IF n = 0 THEN <>(x = 3) ELSE <>(x = 3) /\ Deep(n + 1)`
	c := open(t, load(t, body, "SPECIFICATION Spec"), learn.Listing)
	for formula, want := range map[string]string{
		`(x = 0) -+-> (x = 1)`:      "the operator -+-> is not supported",
		`\EE y : <>(x = y)`:         `the operator \EE is not supported`,
		`[]CASE x < 3 -> <>(x = 3)`: "CASE",
		`\A s \in SUBSET {n \in 1..2 : Possible(x = n)} : Possible(x \in s)`: "a set that a state determines",
		`x' > x`:                          "an action is not a temporal formula",
		`Deep(1)`:                         "nests more than 2000 deep",
		`\A n \in 1..200001 : <>(x = n)`:  "over 200000 parts",
		`\A n \in 3 : <>(x = n)`:          "expected a set, but this is 3",
		`\A n \in Nat : <>(x = n)`:        "Nat",
		`WF_x(Next /\ Knows(x, x > 0))`:   "cannot be used in WF or SF",
		`Knows(Possible(x = 1), x > 0)`:   "a view must be a state function",
		`Of(<>(x > 0))`:                   "Knows takes a state predicate",
		`ENABLED (Next /\ Possible(x=1))`: "not under ENABLED",
	} {
		if got := ask(t, c, formula); !strings.HasPrefix(got, "fault: ") || !strings.Contains(got, want) {
			t.Errorf("%s: got %s", formula, got)
		}
		if got := ask(t, c, "<>(x = 3)"); got != "holds" {
			t.Fatalf("after %s: got %s", formula, got)
		}
	}
}

func TestAnEndlessModel(t *testing.T) {
	const body = `VARIABLE x
		Init == x = 0
		Next == x' = x + 1 /\ Assert(x < 150000, "too far")
		Odd == (x = 0) -+-> (x = 1)
		Starts == x = 1
		Small == x < 3
		Steady == [][x' < 2]_x`
	const budget = "stopped: another spec fails"
	for config, want := range map[string]string{
		"PROPERTY Odd":                    "fault: M.tla:6:18: the operator -+-> is not supported",
		"PROPERTY Starts":                 "Starts=fails " + budget,
		"INVARIANT Small PROPERTY Steady": "Small=fails Steady=fails " + budget,
	} {
		got := checkAll(t, load(t, body, "INIT Init NEXT Next "+config), learn.Listing)
		if !strings.HasPrefix(got.String(), want) {
			t.Errorf("%s: got %v", config, got)
		}
		if steady, failed := got.evidence["Steady"]; failed && steady != "(0) Next (1) Next (2) | [x' < 2]_x | x' < 2" {
			t.Errorf("got %s", steady)
		}
	}
}

func TestALoopInAnEndlessModel(t *testing.T) {
	const body = `VARIABLE x
		Up == x' = x + 1 /\ Assert(x < 55000, "too far")
		Back == x = 2 /\ x' = 0
		Spec == x = 0 /\ [][Up \/ Back]_x /\ WF_x(Up)
		Settles == <>[](x > 0)
		Moves == []<><<Up>>_x
		Sure == Knows(0, x < 52000) => <>FALSE`
	got := checkAll(t, load(t, body, "SPECIFICATION Spec PROPERTIES Moves Settles Sure"), learn.Listing)
	if !strings.HasPrefix(got.String(), "Settles=fails stopped: the search ended at an error") {
		t.Errorf("got %v", got)
	}
	if got := got.evidence["Settles"]; got != "(0) Up (1) Up (2) back to 0" {
		t.Errorf("got %s", got)
	}
}

func TestAFaultComesWithItsRun(t *testing.T) {
	const body = `VARIABLES x, y
		Init == x = 0 /\ y = <<0, 0>>
		Up == x' = x + 1 /\ y' = [y EXCEPT ![2] = 4 \div (2 - x)]`
	const want = "in the last state of this run:\n" +
		"    0  start: x = 0, y = <<0, 0>>\n" +
		"    1  Up: x = 1, y[2] = 2\n" +
		"    2  Up: x = 2, y[2] = 4"
	eachMethod(t, func(t *testing.T, method learn.Method) {
		err := checkAll(t, load(t, body, "INIT Init NEXT Up"), method).err
		if !isFault(err) || !strings.HasSuffix(strings.TrimSpace(err.Error()), want) {
			t.Errorf("got %v", err)
		}
	})
}

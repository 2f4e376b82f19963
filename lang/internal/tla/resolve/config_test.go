package resolve

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"ctlk/internal/ir"
)

const counter = `EXTENDS Naturals
VARIABLE x
Init == x = 0
Next == x' = x + 1
Small == x < 3
Steps(A) == [A]_x
Spec == Init /\ []Steps(Next)
`

func TestSections(t *testing.T) {
	const specs = counter + `Fair == WF_x(Next)
Can(A) == LET B == ENABLED A IN B
Able == Spec /\ Can(Next)
Whole == LET S == Spec IN S /\ Small /\ Fair /\ []<>Small
`
	for config, want := range map[string]string{
		"":                   "<nil> <nil> <nil> [] [] [] [] [] true",
		"SPECIFICATION Able": `Init /\ ENABLED Next Next x [] [] [] [] [] true`,
		"SPECIFICATION Spec": "Init Next x [] [] [] [] [] true",
		"SPECIFICATION Whole CHECK_DEADLOCK FALSE": `Init /\ Small Next x [Fair []<>Small] [] [] [] [] false`,
		"INIT Init NEXT Next INVARIANT Small Init Small PROPERTY Fair CONSTRAINT Small ACTION_CONSTRAINT Next VIEW": "" +
			"Init Next <nil> [] [{Small Small} {Init Init}] [{Fair Fair}] [{Small Small}] [{Next Next}] true",
	} {
		m := load(t, specs, config).Model
		got := fmt.Sprint(m.Init, m.Next, m.Subscript, m.Fairness, m.Invariants, m.Properties, m.Constraints,
			m.ActionConstraints, m.CheckDeadlock)
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", config, got, want)
		}
	}
	if pos := load(t, specs, "SPECIFICATION Spec INVARIANT Small").Model.Invariants[0].Expr.Pos; pos.String() != "Test.tla:6:1" {
		t.Errorf("an invariant is placed at %s", pos)
	}
	if m := load(t, "Spec == [][TRUE]_<<>>", "SPECIFICATION Spec").Model; m.Init.String() != "TRUE" {
		t.Errorf("with no variables, the initial predicate is %s", m.Init)
	}
}

func TestFaultsInConfigurations(t *testing.T) {
	const body = counter + `Twice == Spec /\ Spec
Bare == Init /\ Next
Hiding == \EE y : Spec
Late == []Steps(Next)
I == INSTANCE Naturals`
	const form = `a SPECIFICATION must have the form Init /\ [][Next]_vars, with any fairness after it`
	for config, want := range map[string]string{
		"INIT Init":                    "Test.cfg:1:6: INIT and NEXT must be given together",
		"SPECIFICATION Spec NEXT Next": "Test.cfg:1:25: a configuration has either SPECIFICATION, or INIT and NEXT",
		"SPECIFICATION Spec INIT Init": "Test.cfg:1:25: a configuration has either SPECIFICATION, or INIT and NEXT",
		"PROPERTY Spec": "" +
			"Test.cfg:1:10: there is no behaviour to check this on; add SPECIFICATION, or INIT and NEXT",
		"INIT Init Small": "Test.cfg:1:11: INIT takes one name",
		"INVARIANT Next":  "Test.cfg:1:11: Next is an action, but INVARIANT takes at most a state function",
		"PROPERTY Next": "" +
			"Test.cfg:1:10: Next is an action, which is no PROPERTY; to check every step, write [][A]_vars",
		"INVARIANT Smal":           "Test.cfg:1:11: Smal is not defined; did you mean Small?",
		"INVARIANT Nest":           "Test.cfg:1:11: Nest is not defined; did you mean Next?",
		"INIT Init PROPERTYS Spec": "Test.cfg:1:11: PROPERTYS is neither defined nor a keyword; did you mean PROPERTY?",
		"SPECIFICATION Init":       "Test.cfg:1:15: " + form,
		"SPECIFICATION Late":       "Test.cfg:1:15: " + form,
		"SPECIFICATION Twice":      "Test.tla:8:17: a SPECIFICATION can have only one conjunct of the form [][Next]_vars",
		"SPECIFICATION Bare":       "Test.tla:10:1: an action cannot be a conjunct of a SPECIFICATION; write [][Next]_vars",
		"SPECIFICATION Hiding":     `Test.tla:11:11: \EE is not supported in a SPECIFICATION; check the formula inside it`,
		"VIEW Small": "" +
			"Test.cfg:1:1: VIEW is not supported; without it, states that differ in any variable are distinct",
		"POSTCONDITION Small": "Test.cfg:1:1: POSTCONDITION is not supported",
		"_PERIODIC Small":     "Test.cfg:1:1: _PERIODIC is not supported",
		"CONSTANT Init = \"":  "Test.cfg:1:17: this string has no closing quote on its line",
		"CONSTANT x = 1":      "Test.cfg:1:10: x is not a constant or a definition, so it cannot be replaced",
		"CONSTANT Steps = 1": "" +
			"Test.cfg:1:10: Steps takes 1 argument, not 0; to replace it with an operator, write Steps <- Other",
		"CONSTANT Steps <- Init":      "Test.cfg:1:19: Init cannot replace Steps, since their parameters differ",
		"CONSTANT Init <- 3":          "Test.cfg:1:18: <- replaces a name with that of a definition; give a value with =",
		"CONSTANT Init <- Spec!A":     "Test.cfg:1:18: Spec!A is not a constant or a definition",
		"CONSTANT Nowhere <- Init":    "Test.cfg:1:10: Nowhere is not defined",
		"CONSTANT Init <- [No] Small": "Test.cfg:1:19: the model has no module No",
		"CONSTANT x <- [Test] Small":  "Test.cfg:1:10: the module Test has no definition x",
	} {
		if _, err := Text(body, config); headlines(err) != want {
			t.Errorf("%s\n got %s\nwant %s", config, headlines(err), want)
		}
	}
}

func TestConstantsAndOverrides(t *testing.T) {
	root := load(t, `EXTENDS Naturals, Base
CONSTANTS A, B, S, F(_, _), G(_)
None == CHOOSE x : x \notin S
New == 0..1
Double(n) == 2 * n
I == INSTANCE Inner WITH c <- A, v <- 0
E == INSTANCE Base
INSTANCE Unnamed WITH d <- 2`,
		`CONSTANTS A <- B  B = -7  S = {z, y}  F(1, z) = <<"s", TRUE, FALSE>>  F(1, y) = 2..3  G <- Double
None = None  Nat <- New  Old <- New  U = 9  Get = [Inner] 8  w = w  Dubble = 1
SYMMETRY New ALIAS New`, inner,
		module("Base", "LOCAL INSTANCE Naturals\nOld == 1\nUsesOld == Old\nNumbers == Nat"),
		module("Unnamed", "CONSTANT d\nU == d\nUsesU == U"))
	expectValues(t, root, map[string]string{
		`<<A, S, G(4), None, w, I!Pair(0)>>`:     `<<-7, {z, y}, 8, None, w, <<-7, 0>>>>`,
		`<<F(1, z), F(1, y)>>`:                   `<<<<"s", TRUE, FALSE>>, {2, 3}>>`,
		`<<Numbers, UsesOld, E!UsesOld, E!Old>>`: `<<{0, 1}, {0, 1}, {0, 1}, 1>>`,
		`<<U, UsesU, I!Get, I!Use>>`:             `<<9, 2, 8, <<8>>>>`,
	})
	const notes = `Test.cfg:2:38: as in TLC, this does not replace the uses of U inside Unnamed; for that, write [Unnamed] after =
Test.cfg:2:69: Dubble is ignored, since the module has no such constant; did you mean Double?
Test.cfg:3:1: SYMMETRY is ignored: all states are counted
Test.cfg:3:14: ALIAS is ignored: traces show the variables`
	if got := headlines(ir.Diagnostics(root.Model.Notes)); got != notes {
		t.Errorf("the notes are\n%s", got)
	}
	root = load(t, "EXTENDS Base\nNew == {5}", "CONSTANT Nat <- [Base] New", module("Base", "LOCAL INSTANCE Naturals\nN == Nat"))
	expectValues(t, root, map[string]string{"N": "{5}"})
}

func TestAReplacementBuildsOnWhatItReplaces(t *testing.T) {
	root := load(t, `EXTENDS Naturals, Sequences
A == 1
F(n) == n + 1
Apply(G(_), n) == G(n)
I == INSTANCE Inner WITH c <- A, v <- 0
NewA == <<A, I!Get, F(5)>>
NewF(n) == 10 * Apply(F, n)
NewLen(s) == Len(s) + 100
Uses == <<A, F(1), Apply(F, 2), Len(<<>>)>>`, "CONSTANTS A <- NewA  F <- NewF  Len <- NewLen", inner)
	expectValues(t, root, map[string]string{"Uses": "<<<<1, 1, 60>>, 20, 30, 100>>"})
}

func TestAConstantMayBeReplacedByWhatUsesIt(t *testing.T) {
	root := load(t, "EXTENDS Naturals\nCONSTANT F(_)\nSum(n) == IF n = 0 THEN 0 ELSE n + F(n - 1)", "CONSTANT F <- Sum")
	expectValues(t, root, map[string]string{"F(3)": "6"})
}

func TestDefines(t *testing.T) {
	constants := func(config string, defines ...Define) string {
		options := Options{Config: &ir.Source{Text: config}, Defines: defines}
		root, err := Load(&ir.Source{Text: module("M", "CONSTANTS S, T\nD == {}")}, options)
		if err != nil {
			return headlines(err)
		}
		return evaluate(root, "<<S, T>>")
	}
	for want, got := range map[string]string{
		"<<{y, x}, {y, x}>>": constants("CONSTANT S <- D T = {x, y}", Define{"S", "{y, x}"}),
		"<<{x, y}, {x, y}>>": constants("CONSTANT T = {x, y}", Define{"S", "{y, x}"}),
		"<<1, 1>>":           constants("CONSTANT T <- S", Define{"S", "1"}, Define{"D", "3"}),
		"the model has no constant Other; it has S, T": constants("", Define{"Other", "1"}),
		`-D S:1:3: unexpected "+"; a value is like 3, TRUE, "text", a model value, {a, b}, 1..3 or <<1, 2>>`: constants(
			"", Define{"S", "1 + 1"}),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// The order expected is the one that TLC prints.
func TestStringsAreInTheOrderOfTLC(t *testing.T) {
	root := load(t, `EXTENDS Naturals, Sequences, Base
CONSTANT K
All == {"zz", "yy", "x", "b", "a", "s", "All", "inBase", "given"}`, `CONSTANT K = "given"`, module("Base", `Q == "inBase"`))
	expectValues(t, root, map[string]string{"All": `{"given", "All", "a", "b", "s", "x", "inBase", "zz", "yy"}`})
}

func TestNoConfiguration(t *testing.T) {
	if _, err := Load(&ir.Source{Text: module("M", "CONSTANT N VARIABLE x")}, Options{}); err != nil {
		t.Errorf("the caller cannot say that the configuration is missing: %v", err)
	}
	if _, err := Load(&ir.Source{Text: module("M", "CONSTANT N")}, Options{}); err == nil {
		t.Error("a constant needs no value")
	}
}

func TestFiles(t *testing.T) {
	dir, other := t.TempDir(), t.TempDir()
	for path, text := range map[string]string{
		filepath.Join(dir, "A.tla"):   module("A", "EXTENDS B"),
		filepath.Join(dir, "A.cfg"):   "CONSTANT N = 3\r\n",
		filepath.Join(other, "B.tla"): module("B", "CONSTANT N"),
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	root, err := Files(filepath.Join(dir, "A.tla"), "", other)
	if err != nil {
		t.Fatal(err)
	}
	expectValues(t, root, map[string]string{"N": "3"})
}

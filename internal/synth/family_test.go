package synth

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/examples"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
	"ctlk/internal/learn"
)

func mustOpen(t *testing.T, text string) *Family {
	t.Helper()
	family, err := Open(t.Context(), mustLoad(t, text), learn.Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	return family
}

// verdicts spells those of the model's specs, with the implementation of each failure.
func verdicts(t *testing.T, family *Family) string {
	t.Helper()
	var all []string
	for _, spec := range family.model.Specs {
		result, err := family.Check(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, strings.TrimSuffix(fmt.Sprint(result.Verdict, ":", result.Implementation), ":0"))
	}
	return strings.Join(all, " ")
}

// expectError requires a fault in the input, or else a limit, with some words.
func expectError(t *testing.T, err error, fault bool, words string) {
	t.Helper()
	if err == nil || isFault(err) != fault || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q (a fault: %t)", err, words, fault)
	}
}

func openError(t *testing.T, text string) error {
	_, err := Open(t.Context(), mustLoad(t, text), learn.Options{}, 0)
	return err
}

// lamps has 2^n implementations: each lamp may be lit just if it is not known to stay dark.
func lamps(n int) string {
	return fmt.Sprintf(`type P = {1..%d} lit : Bool[P] agent A observes ()
		init_cond = Forall i : P (neg lit[i])
		action Light(i : P) when neg Knows A neg lit[i] -> lit[i] := True
		spec_obs = AG neg lit[1]
		spec_obs = EF lit[1]
		spec_obs = AG (lit[1] => AG lit[1])`, n)
}

func TestASpecMustHoldInEveryImplementation(t *testing.T) {
	family := mustOpen(t, lamps(1))
	if got := verdicts(t, family); got != "fails:1 fails:2 holds" || family.States() != nil || family.Single() {
		t.Errorf("got %s, with %v states", got, family.States())
	}
	const difference = "Where A observes nothing, the test `Knows A neg lit[1]` on line 3 " +
		"is false in implementation 1 and true in implementation 2. "
	if !strings.HasPrefix(family.Difference(), difference) {
		t.Error(family.Difference())
	}
	_, err := family.Checker(t.Context())
	expectError(t, err, true, "has 2 implementations; choose one")
}

func TestVacuityIsReportedOnlyIfItIsSoInAll(t *testing.T) {
	family := mustOpen(t, lamps(1))
	for only, vacuous := range map[*Family]bool{family: false, family.Only(1): false, family.Only(2): true} {
		if result, _ := only.Check(t.Context(), family.model.Specs[2]); len(result.Vacuous) > 0 != vacuous {
			t.Errorf("in %v the vacuous premises are %v", only.Numbers(), result.Vacuous)
		}
	}
}

func TestChoosing(t *testing.T) {
	program := mustLoad(t, lamps(1))
	for chosen, want := range map[int]string{1: "2 fails:1 holds holds", 2: "1 holds fails:2 holds"} {
		family, err := Open(t.Context(), program, learn.Options{}, chosen)
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(family.States(), " ", verdicts(t, family))
		if got != want || family.Count() != 2 || family.Difference() != "" || family.Numbers()[0] != chosen {
			t.Errorf("implementation %d gives %s", chosen, got)
		}
	}
	for _, chosen := range []int{-1, 3} {
		_, err := Open(t.Context(), program, learn.Options{}, chosen)
		expectError(t, err, true, fmt.Sprintf("no implementation %d: the program has 2", chosen))
	}
	ordinary := mustLoad(t, "p : Bool")
	if family, err := Open(t.Context(), ordinary, learn.Options{}, 1); err != nil || family.Count() != 0 {
		t.Error(family, err)
	}
	_, err := Open(t.Context(), ordinary, learn.Options{}, 2)
	expectError(t, err, true, "tests no knowledge")
}

func TestManyImplementationsEachHaveTheirStates(t *testing.T) {
	family, total := mustOpen(t, lamps(5)), int64(0)
	for _, number := range family.Numbers() {
		only := family.Only(number)
		if _, err := only.Describe(t.Context()); err != nil {
			t.Fatal(err)
		}
		total += only.States().Int64()
	}
	if family.Count() != 32 || total != 243 {
		t.Errorf("%d implementations have %d states in all", family.Count(), total)
	}
}

func TestFaults(t *testing.T) {
	const lamp = "lit : Bool  n : {0..2}  a : Bool[2]  init_cond = neg lit /\\ n == 1  agent A observes (n)\n"
	for text, want := range map[string]string{
		"action Go when Knows A neg lit -> lit := True": "model.mck:2:16: the program has no implementation: " +
			"the test `Knows A neg lit` cannot be settled where A observes n = 1; ",
		"action Go when neg Knows A neg lit -> lit := True  fairness = n == 0":       "no implementation with a fair run",
		"action Go when Knows A lit -> skip  init_cond = lit":                        "no initial state",
		"action Go when Knows A n == 1 -> n := 2; a[n] := True":                      "is outside",
		"action Go when Knows A n == 1 -> n := 2; a[n] := True  KBP_semantics = spr": "is outside",
	} {
		expectError(t, openError(t, lamp+text), true, want)
	}
	for _, view := range []string{"obs", "clk", "spr"} {
		mustOpen(t, lamp+"action Never when Knows A n == 0 -> n := 2; a[n] := True  KBP_semantics = "+view)
	}
}

func lower(t *testing.T, limit *int, value int) {
	old := *limit
	*limit = value
	t.Cleanup(func() { *limit = old })
}

func TestLimits(t *testing.T) {
	if maxImplementations != 4096 || maxCases != 4096 || maxTimes != 16384 {
		t.Error("the limits are not those of the manual")
	}
	lower(t, &maxImplementations, 4)
	mustOpen(t, lamps(2))
	lower(t, &maxImplementations, 3)
	expectError(t, openError(t, lamps(2)), false, "over 3 implementations")

	stressed := learn.Options{Options: check.Options{Stress: 1 << 20}}
	lower(t, &maxImplementations, 4)
	lower(t, &maxCases, 3)
	if _, err := Open(t.Context(), mustLoad(t, lamps(2)), stressed, 0); err != nil {
		t.Error(err)
	}
	lower(t, &maxCases, 2)
	_, err := Open(t.Context(), mustLoad(t, lamps(2)), stressed, 0)
	expectError(t, err, false, "after trying 2 cases")

	const counter = `KBP_semantics = clk  n : {0..%d}  init_cond = n == 0  agent A "p" ()
		protocol "p" () begin do Knows Self n >= 0 -> skip od end
		transitions begin n := min(n + 1, %[1]d) end`
	lower(t, &maxTimes, 5)
	mustOpen(t, fmt.Sprintf(counter, 4))
	expectError(t, openError(t, fmt.Sprintf(counter, 5)), false, "within 5 steps")
}

func TestWhatTimedViewsCannotDecide(t *testing.T) {
	const model = "p, q : Bool  init_cond = neg q  agent A observes ()\n"
	for _, view := range []string{"clk", "spr"} {
		err := openError(t, model+"action Go when Knows A AF p -> q := True  KBP_semantics = "+view)
		expectError(t, err, false, "no temporal operator, but `AF p` (model.mck:2:24)")
	}
	const fair = model + "action Go when Knows A %s -> q := True  fairness = p  KBP_semantics = %s"
	expectError(t, openError(t, fmt.Sprintf(fair, "p", "clk")), false, "depends on which states begin a fair run")
	expectError(t, openError(t, fmt.Sprintf(fair, "DK p", "spr")), false, "not known which states begin a fair run")
	if states := mustOpen(t, fmt.Sprintf(fair, "True", "clk")).States(); states.Int64() != 4 {
		t.Errorf("%v states", states)
	}
}

// Distributed knowledge in a test keeps the search for a finite memory from starting.
const endless = `KBP_semantics = spr
	n : {0..9}  rung : Bool  init_cond = n == 0 /\ neg rung
	agent A "p" (rung)
	protocol "p" (rung : Bool) begin do Knows Self DK n >= 2 -> rung := True [] otherwise -> skip od end
	transitions begin n := min(n + 1, 9) end
`

func TestAProgramIsFollowedAsFarAsItsSpecsLook(t *testing.T) {
	family := mustOpen(t, endless+`spec_obs = AX^2 neg rung  spec_obs = X^3 (rung /\ n == 3)  spec_clk = EX Knows A n == 1
		spec_obs = AG neg rung  spec_obs = G n < 3  spec_obs = AG n < 4  spec_obs = AF n == 9  spec_obs = AG EX n < 2
		spec_obs = Knows A n < 9`)
	const want = "holds holds holds fails fails undecided undecided undecided undecided"
	if got := verdicts(t, family); got != want || family.States() != nil {
		t.Errorf("got %s", got)
	}
	d, err := family.Describe(t.Context())
	if err != nil || d.Horizon != 3 || d.Conditions[0] != "time >= 2" {
		t.Errorf("got %+v, %v", d, err)
	}
	_, err = family.Script(t.Context())
	expectError(t, err, false, "known only up to time 3")
	further, _ := family.model.ParseFormula("1", "AX^6 n == 6", ir.Observational)
	if result, _ := family.Check(t.Context(), further); result.Verdict != check.Holds {
		t.Error(result.Verdict, result.Reason)
	}
	if d, _ := mustOpen(t, endless).Describe(t.Context()); d.Horizon != 4 {
		t.Errorf("with no spec the horizon is %d", d.Horizon)
	}
}

// An action that changes nothing but the clock is not taken, as far as fairness goes.
func TestAClockDoesNotMakeRunsFair(t *testing.T) {
	family := mustOpen(t, `KBP_semantics = spr  x, y, done : Bool  init_cond = neg x /\ neg y /\ neg done
		agent A observes (x)
		action Flip -> x := neg x; y := True
		action Finish(really : Bool) when Knows A y -> done := done \/ really
		fairness = strong {Finish}
		spec_obs = AG (x => AF done)  spec_obs = AF done`)
	if got := verdicts(t, family); got != "holds fails" || len(family.members[0].impl.Memory) == 0 {
		t.Errorf("got %s", got)
	}
}

func openExample(t testing.TB, instance string) *Family {
	words, constants := strings.Fields(instance), map[string]string{}
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		constants[name] = value
	}
	program, err := langtest.Parse(words[0], examples.Text(words[0]), constants)
	if err != nil {
		t.Fatal(err)
	}
	family, err := Open(t.Context(), program, learn.Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	return family
}

func TestExamples(t *testing.T) {
	for instance, want := range map[string]string{
		"knowledge_commit.mck N=2":           "holds holds holds fails",
		"simultaneous_agreement.mck N=3 T=2": "holds holds holds holds",
		"simultaneous_agreement.mck N=4 T=2": "holds holds holds holds",
	} {
		if family := openExample(t, instance); verdicts(t, family) != want || !slices.Equal(family.Numbers(), []int{1}) {
			t.Errorf("%s: %s in %v", instance, verdicts(t, family), family.Numbers())
		}
	}
}

func BenchmarkSynthesis(b *testing.B) {
	for _, instance := range []string{"knowledge_commit.mck N=5", "simultaneous_agreement.mck N=6 T=3"} {
		b.Run(instance, func(b *testing.B) {
			for b.Loop() {
				if _, err := openExample(b, instance).Describe(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// With one case allowed, and more entries than are solved for at once, the bounds must settle each test.
func TestBoundsSettleTestsAboutFairRuns(t *testing.T) {
	lower(t, &maxCases, 1)
	const model = `type P = {1..2}  yes, sent, done : Bool[P]  noise : {0..511}
		init_cond = Forall i : P (neg done[i] /\ neg sent[i])
		agent S[i : P] observes (yes[i], sent, noise)
		action Send(i : P) when yes[i] -> sent[i] := True
		action Commit(i : P) when Knows S[i] (%s) -> done[i] := True
		fairness for i : P = %s {Send(i), Commit(i)}`
	for _, test := range []string{"AF %s", "neg EG neg %s", "G F %s", "A (True U %s)", "neg E F G neg %s"} {
		for _, strength := range []string{"weak", "strong"} {
			family := mustOpen(t, fmt.Sprintf(model, fmt.Sprintf(test, `(sent[1] /\ sent[2])`), strength))
			if d, err := family.Describe(t.Context()); err != nil || d.Conditions[0] != `yes[1] /\ sent[2]` {
				t.Errorf("%s: got %v, %v", test, d.Conditions, err)
			}
		}
	}
}

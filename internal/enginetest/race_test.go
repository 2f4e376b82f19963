package enginetest

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
	"ctlk/internal/learn"
	"ctlk/internal/order"
	"ctlk/internal/symbolic"
)

// forSomeModels is forEachSeed on a third of the seeds, for the models that are small enough and have a fair run.
func forSomeModels(t *testing.T, test func(t *testing.T, seed uint64, model *explicit.Model)) {
	for kind, write := range generators {
		for seed := range *seeds / 3 {
			text := write(seed)
			model := explicit.Explore(mustLoad(t, text), 400)
			if model == nil || len(model.FrameFor(check.Derive(ir.And), ir.Observational).Init) == 0 {
				continue
			}
			if !t.Run(fmt.Sprint(kind, seed), func(t *testing.T) { test(t, seed, model) }) {
				t.Log(text)
			}
		}
	}
}

// With no budget, every run is a detour, and the states are listed after they were found as diagrams.
func TestSearchesPastTheirBudgets(t *testing.T) {
	detours := 0
	forSomeModels(t, func(t *testing.T, _ uint64, model *explicit.Model) {
		checker, err := check.Open(t.Context(), model.System, check.Options{Method: &check.Method{}})
		if err != nil {
			t.Fatal(err)
		}
		checker.Structure.Hurry()
		for _, spec := range model.System.Specs {
			if spec.View != ir.Observational {
				continue
			}
			frame, result := model.FrameFor(spec.Formula, spec.View), mustCheck(t, checker, spec)
			if frame.Holds(spec.Formula) != (result.Verdict == check.Holds) {
				t.Fatalf("spec %s wrongly %v", spec.Name, result.Verdict)
			}
			trace, err := explain.Evidence(t.Context(), checker, result)
			if err != nil {
				t.Fatal(err)
			}
			if trace != nil {
				replayer{t, model, frame, spec}.evidence(trace, result.Verdict == check.Holds)
			}
		}
		detours += checker.Structure.Detours()
	})
	if detours == 0 {
		t.Error("no run took a detour")
	}
}

func TestEarlyFailuresAreFailures(t *testing.T) {
	early := 0
	forSomeModels(t, func(t *testing.T, seed uint64, model *explicit.Model) {
		system := *model.System
		system.Specs = nil
		for _, spec := range model.System.Specs {
			atom := spec.Formula
			for len(atom.Args) > 0 {
				atom = atom.Args[0]
			}
			if atom.Op == ir.Atom {
				system.Specs = append(system.Specs, spec, &ir.Spec{Name: "AG", Formula: check.Derive(ir.AG, atom)})
			}
		}
		search := []check.Search{check.InLayers, check.Lazily}[seed%2]
		options := check.Options{Method: &check.Method{Search: search}}
		options.Early = func(partial *check.Checker, result check.Result) bool {
			early++
			frame := model.FrameFor(result.Spec.Formula, ir.Observational)
			trace, err := explain.Evidence(t.Context(), partial, result)
			if err != nil || result.Verdict != check.Fails || frame.Holds(result.Spec.Formula) {
				t.Errorf("spec %s %v early, and should not: %v", result.Spec.Name, result.Verdict, err)
			} else if result.Spec.View == ir.Observational {
				replayer{t, model, frame, result.Spec}.evidence(trace, false)
			}
			return false
		}
		if _, err := check.Open(t.Context(), &system, options); err != nil {
			t.Fatal(err)
		}
	})
	if early == 0 {
		t.Error("no spec failed early")
	}
}

// scrambled has a state space that no method can finish.
const scrambled = `
	x : {0..1099511627775}
	n : {0..7}
	init_cond = x == 1 /\ n == 0
	action Step -> x := (x * 5 + 1) mod 1099511627776; n := min(n + 1, 7)
	spec_obs = "Never" AG x >= 0
	spec_obs = "Soon" AG n < 3`

func TestEarlyFailureEndsASearchThatCannotFinish(t *testing.T) {
	var steps []int
	_, err := check.Open(t.Context(), mustLoad(t, scrambled), check.Options{Early: func(c *check.Checker, r check.Result) bool {
		trace, _ := explain.Evidence(t.Context(), c, r)
		if r.Spec.Name == "Soon" && !trace.MayNotBeShortest {
			steps = append(steps, len(trace.Steps)-1)
		}
		return true
	}})
	if err != check.ErrStopped || !reflect.DeepEqual(steps, []int{3}) {
		t.Errorf("got %v after traces of %v steps; want a stop after one of 3", err, steps)
	}
}

func TestSpendEndsTheRace(t *testing.T) {
	enough := errors.New("enough")
	spent := int64(0)
	_, err := check.Open(t.Context(), mustLoad(t, scrambled), check.Options{Spend: func(work int64) error {
		spent += work
		if spent > 100_000 {
			return enough
		}
		return nil
	}})
	if err != enough {
		t.Errorf("got %v", err)
	}
}

// mirrored copies one array to another through an index, which hides from the structure what belongs together.
const mirrored = `
	const L = 24
	type I = {0..L - 1}
	from, to : Bool[I]
	at : {0..L}
	held, full : Bool
	init_cond = at == 0 /\ neg held /\ neg full /\ Forall i : I (neg to[i])
	action Get when at < L /\ neg full -> held := from[at]; full := True
	action Put when full /\ at < L -> to[at] := held; held := False; full := False; at := at + 1
	spec_obs = AG at < L`

func TestTheSameMethodWinsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var outcomes []string
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		checker := mustOpen(t, mustLoad(t, mirrored))
		if got, want := checker.States().Int64(), int64(49<<24); got != want {
			t.Errorf("%d states, want %d", got, want)
		}
		trace, err := explain.Evidence(t.Context(), checker, mustCheck(t, checker, checker.System.Specs[0]))
		if err != nil {
			t.Fatal(err)
		}
		outcomes = append(outcomes, fmt.Sprint(checker.Manager.Effort(), checker.Stats().Nodes, trace.Last().State))
	}
	if outcomes[0] != outcomes[1] {
		t.Errorf("the outcomes differ: %q", outcomes)
	}
}

// Work is the same on every run, so these bounds do not depend on the machine.
func TestEachCauseOfACliffStaysFixed(t *testing.T) {
	saturating := &check.Method{}
	for name, test := range map[string]struct {
		text    string
		method  *check.Method
		states  int64
		maxWork int64
	}{
		"a long counter is squared": {`
			t : {0..1000000}
			init_cond = t == 0
			action Tick -> t := (t + 1) mod 1000001
			spec_obs = AG EF t == 0`, saturating, 1_000_001, 100_000},
		"a constant in a variable is folded": {`
			k, x : {0..1000000}
			init_cond = k == 1000 /\ x == 1
			action Scale when x < 1000000 -> x := x * k
			spec_obs = EF x == 1000000`, saturating, 3, 300_000},
		"steps on no cycle are dropped": {`
			type P = {1..30}
			n : {0..7}[P]
			init_cond = Forall i : P (n[i] == if i <= 10 then 0 else 7)
			action Up(i : P) when n[i] < 7 -> n[i] := n[i] + 1
			fairness for i : P = weak {Up(i)}
			spec_obs = AF Forall i : P (n[i] == 7)`, saturating, 1 << 30, 100_000},
		"many initial states are not listed just to learn the price": {`
			type P = {1..7}
			x : {0..6}[P]
			action First when x[1] == x[7] -> x[1] := (x[1] + 1) mod 7
			action Copy(i : {2..7}) when x[i] /= x[i - 1] -> x[i] := x[i - 1]
			fairness = weak {First, Copy}
			spec_obs = AF Forall i : P (x[i] == x[1])`, saturating, 823_543, 3_000_000},
		"a step with a scheduler saturates": {
			strings.Replace(generate.Genes(20), "AG EF marker", "EF marker", 1), saturating, 1_046_592, 100_000},
		"a step in pieces becomes one relation": {generate.Village(8), saturating, 222_048_372, 30_000_000},
		"an order by index joins what an index links": {strings.ReplaceAll(mirrored, "AG at < L", "EF at == L"),
			&check.Method{Order: order.ByLastIndex}, 49 << 24, 200_000},
	} {
		checker, err := check.Open(t.Context(), mustLoad(t, test.text), check.Options{Method: test.method})
		if err != nil {
			t.Fatal(err)
		}
		verdict := mustCheck(t, checker, checker.System.Specs[0]).Verdict
		if verdict != check.Holds || checker.States().Int64() != test.states || checker.Manager.Work() > test.maxWork {
			t.Errorf("%s: %v in %v states, with work %d", name, verdict, checker.States(), checker.Manager.Work())
		}
	}
}

// Each of the flags at the top enables a step at the bottom, so that every subset of them leaves another residue.
func TestSaturationSurvivesManyResidues(t *testing.T) {
	system := mustLoad(t, `
		type P = {1..24}
		on, bit : Bool[P]
		init_cond = Forall i : P (neg on[i] /\ neg bit[i])
		action Switch(i : P) -> on[i] := neg on[i]
		action Flip(i : P) when on[i] -> bit[i] := neg bit[i]`)
	checker, err := check.Open(t.Context(), system, check.Options{Method: &check.Method{Order: order.Declared}})
	if err != nil {
		t.Fatal(err)
	}
	if checker.States().Int64() != 1<<48 || checker.Manager.Work() > 2_000_000 {
		t.Errorf("%v states, with work %d", checker.States(), checker.Manager.Work())
	}
}

func TestARunPastTheLimitIsRefused(t *testing.T) {
	budget := mustOpen(t, mustLoad(t, "x : Bool")).Structure.NewBudget()
	layers := 0
	err := bdd.Try(func() {
		for {
			budget.Layer(func() { layers++ })
		}
	})
	if err != symbolic.ErrTooLong || layers != symbolic.MaxSteps+1 {
		t.Errorf("got %v after %d layers", err, layers)
	}
}

// The steps of this counter are scrambled, so that diagrams are far slower than a list at its liveness.
func TestHardLivenessOnFewStatesIsListedLate(t *testing.T) {
	system := mustLoad(t, `
		x : {0..4095}
		action Step when x > 0 -> x := (x * 5 + 1) mod 4096
		fairness = weak {Step}
		spec_obs = AF x == 0`)
	checker, err := check.Open(t.Context(), system, check.Options{Method: &check.Method{}})
	if err != nil {
		t.Fatal(err)
	}
	verdict := mustCheck(t, checker, system.Specs[0]).Verdict
	if verdict != check.Holds || checker.Manager.Work() > 2_000_000 {
		t.Errorf("%v, with work %d", verdict, checker.Manager.Work())
	}
}

func TestTheCostliestActionComesFirst(t *testing.T) {
	system := mustLoad(t, `
		x, y : {0..63}
		b : Bool
		action Flip -> b := neg b
		action Multiply -> x := x * y mod 64`)
	checker, err := check.Open(t.Context(), system, check.Options{Method: &check.Method{}})
	if err != nil {
		t.Fatal(err)
	}
	costs := checker.Structure.Costly()
	if costs[0].Name != "Multiply" || costs[0].Share < 0.9 || costs[1].Name != "Flip" || costs[2].Kind != "variable" {
		t.Errorf("got %v", costs)
	}
}

func TestAForcedMethodIsTheOneThatIsUsed(t *testing.T) {
	for search, want := range map[check.Search]string{
		check.Saturating: "diagrams",
		check.InLayers:   "diagrams",
		check.Lazily:     "diagrams over the reached states",
		check.Listing:    "listed states",
	} {
		checker, err := check.Open(t.Context(), mustLoad(t, "x : Bool"), check.Options{Method: &check.Method{Search: search}})
		if err != nil {
			t.Fatal(err)
		}
		if got := checker.Structure.Method(); got != want {
			t.Errorf("search %d used %q", search, got)
		}
	}
}

func TestOnlyScriptsGiveUpOnAShortestRun(t *testing.T) {
	for path, want := range map[string]bool{"Cooperative.tla": true, "acp_sb.mck": false} {
		system, err := langtest.Load("../../examples/"+path, nil)
		if err != nil {
			t.Fatal(err)
		}
		options := learn.Options{Method: learn.Encoding, Options: check.Options{Method: &check.Method{}}}
		checker, err := learn.Open(t.Context(), system, options)
		if err != nil {
			t.Fatal(err)
		}
		if covered := checker.Structure.NewBudget().Layer(func() { checker.Manager.Spend(1 << 30) }); covered != want {
			t.Errorf("%s: a costly layer is covered: %t", path, covered)
		}
	}
}

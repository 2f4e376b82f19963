package synth

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
	"ctlk/internal/learn"
)

var seeds = flag.Uint64("seeds", 40, "random programs under each view")

const mostStates = 2000

func mustLoad(t testing.TB, text string) *ir.System {
	t.Helper()
	system, err := langtest.Parse("model.mck", text, nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return system
}

// eachProgram also forces the rare paths on some: splitting, collection and reordering.
func eachProgram(t *testing.T, view string, test func(*testing.T, *ir.System, learn.Options)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := generate.Program(seed, view)
			defer func() {
				if t.Failed() {
					t.Log(text)
				}
			}()
			var options learn.Options
			if seed%3 == 0 {
				options.Stress = 997
			}
			if program := mustLoad(t, text); program.Program != nil {
				test(t, program, options)
			}
		})
	}
}

// An assignment gives some tests a truth at some local states.
type assignment map[localTest]bool

type localTest struct {
	test   int
	values [4]int64 // of what its agent observes
}

func localTestAt(program *ir.System, test int, state []int64) localTest {
	at := localTest{test: test}
	for i, v := range program.Program.Tests[test].Agent.Observes {
		at.values[i] = state[v.Index]
	}
	return at
}

// runs lists the states that an assignment leads to. Those for which it lacks a truth have no successor.
func (a assignment) runs(program *ir.System) *explicit.Model {
	var b ir.Builder
	allowed := make([][]*ir.Expr, len(program.Program.Tests))
	for at, truth := range a {
		test := program.Program.Tests[at.test]
		each := []*ir.Expr{b.Equal(b.Var(test.Truth), b.Bool(truth))}
		for i, v := range test.Agent.Observes {
			each = append(each, b.Equal(b.Var(v), b.Const(at.values[i])))
		}
		allowed[at.test] = append(allowed[at.test], b.And(each...))
	}
	oracle := &ir.Agent{Protocol: b.Bool(true)}
	for i, test := range program.Program.Tests {
		oracle.Choices, oracle.Protocol = append(oracle.Choices, test.Truth), b.And(oracle.Protocol, b.Or(allowed[i]...))
	}
	system := *program
	system.Agents = append(slices.Clip(program.Agents), oracle)
	return explicit.Explore(&system, mostStates)
}

// bearsOut reports whether each test is true just where the knowledge holds.
func (a assignment) bearsOut(program *ir.System, model *explicit.Model) bool {
	for i, test := range program.Program.Tests {
		frame := model.FrameFor(test.Formula, ir.Observational)
		unknown := map[localTest]bool{}
		for point, holds := range frame.Truth(test.Formula) {
			unknown[localTestAt(program, i, model.States[frame.State(point)])] = !holds
		}
		wrong := func(state []int64) bool {
			return a[localTestAt(program, i, state)] == unknown[localTestAt(program, i, state)]
		}
		if len(frame.Init) == 0 || slices.ContainsFunc(model.States, wrong) {
			return false
		}
	}
	return true
}

// A trial tries every assignment to the local states that runs reach.
type trial struct {
	program *ir.System
	left    int                        // assignments that it may still try
	found   map[string]*explicit.Model // by signature
}

func (tr *trial) extend(a assignment) {
	tr.left--
	if tr.left < 0 {
		return
	}
	model := a.runs(tr.program)
	for _, state := range model.States {
		for test := range tr.program.Program.Tests {
			at := localTestAt(tr.program, test, state)
			if _, assigned := a[at]; assigned {
				continue
			}
			for _, truth := range []bool{false, true} {
				longer := maps.Clone(a)
				longer[at] = truth
				tr.extend(longer)
			}
			return
		}
	}
	if a.bearsOut(tr.program, model) {
		truth := func(test int, state []int64) bool { return a[localTestAt(tr.program, test, state)] }
		tr.found[signature(tr.program, model, truth)] = model
	}
}

// signature lists the states, each with the truths of the tests.
func signature(program *ir.System, model *explicit.Model, truth func(test int, state []int64) bool) string {
	var lines []string
	for _, state := range model.States {
		line := fmt.Sprint(state)
		for test := range program.Program.Tests {
			line += fmt.Sprint(" ", truth(test, state))
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func TestObservationalProgramsHaveTheImplementationsThatTrialFinds(t *testing.T) {
	counts := map[int]int{}
	eachProgram(t, "obs", func(t *testing.T, program *ir.System, options learn.Options) {
		tr := trial{program: program, left: 150, found: map[string]*explicit.Model{}}
		tr.extend(assignment{})
		if tr.left < 0 {
			t.Skip("too many assignments to try")
		}
		counts[min(2, len(tr.found))]++
		family, err := Open(t.Context(), program, options, 0)
		if len(tr.found) == 0 && isFault(err) {
			return
		}
		if err != nil || family.Count() != len(tr.found) {
			t.Fatalf("got %+v, %v; want %d implementations", family, err, len(tr.found))
		}
		for _, spec := range program.Specs {
			compareVerdict(t, family, spec, slices.Collect(maps.Values(tr.found))...)
		}
		for _, number := range family.Numbers() {
			only := family.Only(number)
			model := explore(t, only)
			got := signature(program, model, func(test int, state []int64) bool {
				return explicit.Eval(only.members[0].impl.Conditions[test], state, nil) == 1
			})
			if tr.found[got] == nil {
				t.Fatalf("implementation %d is none, or comes twice:\n%s", number, got)
			}
			delete(tr.found, got)
			if number <= 2 {
				compareScript(t, only, model)
			}
		}
	})
	if len(counts) < 3 && !t.Failed() {
		t.Errorf("the programs should have none, one and several implementations, but the counts are %v", counts)
	}
}

func explore(t *testing.T, only *Family) *explicit.Model {
	if _, err := only.open(t.Context(), only.members[0]); err != nil {
		t.Fatal(err)
	}
	model := explicit.Explore(only.members[0].impl.System, mostStates)
	if model == nil {
		t.Skip("too many states to list")
	}
	return model
}

// compareVerdict requires that a spec holds in a family just if it holds in all the models.
func compareVerdict(t *testing.T, family *Family, spec *ir.Spec, models ...*explicit.Model) {
	t.Helper()
	want := check.Holds
	for _, model := range models {
		own, err := model.System.ParseFormula(spec.Name, spec.Formula.String(), spec.View)
		if err != nil {
			t.Fatal(err)
		}
		if !model.FrameFor(own.Formula, spec.View).Holds(own.Formula) {
			want = check.Fails
		}
	}
	if got, err := family.Check(t.Context(), spec); err != nil || got.Verdict != want {
		t.Errorf("spec %s %v, want %v; %v %s", spec.Name, got.Verdict, want, err, got.Reason)
	}
}

// ownStates lists the values that a model gives the program's variables.
func ownStates(program *ir.System, model *explicit.Model) []string {
	var states []string
	for _, state := range model.States {
		values := ""
		for _, v := range program.Vars {
			i := slices.IndexFunc(model.System.Vars, func(other *ir.Var) bool { return other.Name == v.Name })
			values += fmt.Sprint(state[i], " ")
		}
		states = append(states, values)
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// compareScript loads the script of an implementation, and requires the same states and verdicts of it.
func compareScript(t *testing.T, only *Family, model *explicit.Model) {
	text, err := only.Script(t.Context())
	mayIdle := len(only.model.Events) > 1 && len(only.members[0].impl.Memory) > 0
	if err != nil && mayIdle && strings.Contains(err.Error(), "idles") {
		t.Skip(err)
	} else if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	written := explicit.Explore(mustLoad(t, text), 4*mostStates)
	want := ownStates(only.model, model)
	if written.System.Program != nil || !slices.Equal(ownStates(only.model, written), want) {
		t.Errorf("the script has tests, or other states:\n%s", text)
	}
	if got := only.States().Int64(); got != int64(len(want)) {
		t.Errorf("%d states, want %d", got, len(want))
	}
	for _, spec := range only.model.Specs {
		compareVerdict(t, only, spec, written)
	}
}

// Under these views a program has one implementation, so it is enough that what is found is one.
func TestTimedProgramsAreImplemented(t *testing.T) {
	for _, view := range []string{"clk", "spr"} {
		t.Run(view, func(t *testing.T) {
			withMemory := 0
			eachProgram(t, view, func(t *testing.T, program *ir.System, options learn.Options) {
				family, err := Open(t.Context(), program, options, 0)
				if err != nil {
					t.Fatal(err)
				}
				impl, model := family.members[0].impl, explore(t, family)
				for i, test := range program.Program.Tests {
					compareTest(t, model, impl, impl.copier.Formula(test.Formula), impl.Conditions[i])
				}
				if family.Single() {
					withMemory += min(1, len(impl.Memory))
					compareScript(t, family, model)
				}
			})
			if withMemory < 3 && !t.Failed() {
				t.Errorf("only %d programs need a clock or memory", withMemory)
			}
		})
	}
}

// compareTest requires that a condition is true just where a test is: at the first
// few times, and for ever if the explicit evaluator can tell.
func compareTest(t *testing.T, model *explicit.Model, impl *Implementation, test *ir.Formula, condition *ir.Expr) {
	view := impl.program.Program.View
	exact := check.Derive(ir.Iff, test, &ir.Formula{Op: ir.Atom, Atom: condition})
	claims := []*ir.Formula{exact}
	for time := 1; time < min(4, impl.Horizon); time++ {
		claims = append(claims, check.Derive(ir.AX, claims[time-1]))
	}
	nested := len(subformulas(test, func(f *ir.Formula) bool { return f.Op.IsEpistemic() })) > 1
	if view == ir.Clock || !nested && impl.Horizon == Forever {
		claims = []*ir.Formula{check.Derive(ir.AG, exact)}
	}
	claim := check.Derive(ir.And, claims...)
	if frame := model.FrameFor(claim, view); frame != nil && !frame.Holds(claim) {
		t.Errorf("the condition for %v is wrong", test)
	}
}

package enginetest

import (
	"strings"
	"testing"

	"ctlk/examples"
	"ctlk/internal/check"
	"ctlk/internal/cover"
	"ctlk/internal/explain"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

// loadExample takes a file name and any constants, as in "acp_sb.mck N=3".
func loadExample(t testing.TB, instance string) *ir.System {
	t.Helper()
	words := strings.Fields(instance)
	constants := map[string]string{}
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		constants[name] = value
	}
	system, err := langtest.Parse(words[0], examples.Text(words[0]), constants)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func TestExamplesAreAsTheyClaim(t *testing.T) {
	// The counts are those of TLC for the TLA+ modules.
	instances := map[string]string{
		"acp_sb.mck N=1":                         "80",
		"acp_sb.mck N=2":                         "1832",
		"acp_sb.mck N=3":                         "54944",
		"acp_sb.mck N=4":                         "2092064",
		"acp_nb.mck N=2":                         "4284",
		"acp_nb.mck N=3":                         "730842",
		"three_phase_commit.mck N=3":             "907",
		"three_phase_commit.mck N=3 CRASH=False": "503",
		"three_phase_commit.mck N=6":             "187481",
		"paxos_commit.mck":                       "1321761",
		"paxos_commit.mck RMS=1":                 "1461",
		"paxos_commit.mck RMS=3 BALLOTS=1":       "12353",
		"paxos_commit.mck RMS=1 BALLOTS=3":       "66893",
		"paxos_commit.mck RMS=1 ACCEPTORS=5":     "77905",
	}
	uncounted := append(examples.Names(),
		"acp_nb.mck N=1", "three_phase_commit.mck N=1", "paxos_commit.mck ACCEPTORS=1", "paxos_commit.mck ACCEPTORS=2",
		"dining_cryptographers.mck N=2", "dining_cryptographers.mck N=9",
		"muddy_children.mck N=1", "muddy_children.mck N=2", "muddy_children.mck N=5")
	for _, instance := range uncounted {
		instances[instance] += ""
	}
	for instance, states := range instances {
		t.Run(instance, func(t *testing.T) {
			system := loadExample(t, instance)
			if system.Program != nil {
				t.Skip("package synth tests the programs")
			}
			checker := mustOpen(t, system)
			if states != "" && checker.States().String() != states {
				t.Errorf("%v states, want %s", checker.States(), states)
			}
			for _, spec := range system.Specs {
				result := mustCheck(t, checker, spec)
				if !result.AsExpected() || len(result.Vacuous) > 0 && !strings.Contains(instance, " ") {
					t.Errorf("%s %v %s, vacuous premises %v", spec.Name, result.Verdict, result.Reason, result.Vacuous)
				}
			}
			for _, w := range explain.Warnings(t.Context(), checker, false) {
				if strings.Contains(w.Message, "clamped") {
					t.Error(w.Headline())
				}
			}
		})
	}
}

func TestExamplesAgreeWithExplicitStates(t *testing.T) {
	for _, instance := range []string{
		"tpc.mck", "bit_transmission.mck", "two_generals.ispl", "muddy_children.mck", "dining_cryptographers.mck N=3",
		"acp_sb.mck N=1", "acp_nb.mck N=1", "three_phase_commit.mck", "paxos_commit.mck RMS=1 BALLOTS=1",
	} {
		t.Run(instance, func(t *testing.T) {
			compare(t, loadExample(t, instance), check.Options{}, map[check.Verdict]int{})
		})
	}
}

func TestWhenIsExactForEveryExampleAndAgent(t *testing.T) {
	facts := map[string]string{
		"tpc.mck": "allWilling", "acp_sb.mck": "allYes", "acp_nb.mck": "allYes", "three_phase_commit.mck": "allYes",
		"paxos_commit.mck": "allYes", "bit_transmission.mck": "receiverKnows",
		"dining_cryptographers.mck": "anotherPaid",
		"muddy_children.mck":        "muddy[1]", "two_generals.ispl": "told",
	}
	for _, name := range examples.Names() {
		system := loadExample(t, name)
		if system.Program != nil {
			continue
		}
		checker := mustOpen(t, system)
		pattern := "AG (Knows AGENT FACT <=> (CONDITION))"
		if strings.HasSuffix(name, ".ispl") {
			pattern = "AG (K(AGENT, FACT) <-> (CONDITION))"
		}
		for _, agent := range system.Agents {
			fact := mustParse(t, system, facts[name], ir.Observational)
			condition, err := cover.When(t.Context(), checker, agent, fact)
			filled := strings.NewReplacer("AGENT", agent.Name, "FACT", facts[name], "CONDITION", condition)
			formula := filled.Replace(pattern)
			exact := mustParse(t, system, formula, ir.Observational)
			if err != nil || mustCheck(t, checker, exact).Verdict != check.Holds {
				t.Errorf("%s: %s does not hold: %v", name, formula, err)
			}
		}
	}
}

func TestFamiliesHaveTheirKnownAnswers(t *testing.T) {
	for text, want := range map[string]string{
		generate.ACP(3, false):        "54944 holds holds fails fails",
		generate.ACP(2, true):         "4284 holds holds holds fails",
		generate.ThreePhase(50):       "3233125109859056960470548345478547629001 fails holds fails fails",
		generate.PaxosCommit(5, 3, 2): "1642935918270801 holds holds holds fails",
		generate.Dining(7):            "8192 holds holds",
		generate.Muddy(4):             "107 holds holds holds",
		generate.Trains(4):            "48 holds holds fails fails",
	} {
		system := mustLoad(t, text)
		checker := mustOpen(t, system)
		got := checker.States().String()
		for _, spec := range system.Specs {
			got += " " + mustCheck(t, checker, spec).Verdict.String()
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

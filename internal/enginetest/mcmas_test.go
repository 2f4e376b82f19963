package enginetest

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"ctlk/internal/check"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

// MCMAS crashes on every formula with <g>(f U h).
var strategicUntil = regexp.MustCompile(`(?m)^.*<\w+>\(.*\n`)

func needMCMAS(t *testing.T) {
	if os.Getenv("MCMAS") == "" {
		t.Skip("set MCMAS to the path of MCMAS 1.3.0")
	}
}

func TestAgainstMCMAS(t *testing.T) {
	needMCMAS(t)
	counts := map[string]int{}
	for seed := range *seeds {
		text := strategicUntil.ReplaceAllString(generate.ISPL(seed), "")
		system := mustLoad(t, text)
		checker, err := check.Open(t.Context(), system, check.Options{})
		if err != nil {
			counts["skipped: no fair initial state"]++
			continue
		}
		theirs := askMCMAS(t, text)
		if len(theirs) != len(system.Specs) {
			counts["skipped: MCMAS gave no answer"]++
			continue
		}
		counts["models"]++
		for feature, present := range map[string]bool{
			"fairness":   len(system.Fairness) > 0,
			"a deadlock": !checker.Structure.Dead.IsFalse(),
			"integers":   strings.Contains(text, ".."),
			"red states": strings.Contains(text, "RedStates:"),
			"ATL":        strings.Contains(text, "<g>") || strings.Contains(text, "<h>"),
		} {
			if present {
				counts["models with "+feature]++
			}
		}
		for i, spec := range system.Specs {
			counts["formulas"]++
			ours := mustCheck(t, checker, spec).Verdict
			if ours == theirs[i] {
				continue
			}
			// Where MCMAS contradicts itself, we must agree with its answer to the equivalent formula.
			model, _, _ := strings.Cut(text, "Formulae")
			rephrased := rephrase(spec.Formula.String(), len(system.Fairness) > 0)
			second := askMCMAS(t, model+"Formulae "+rephrased+"; end Formulae")
			if len(second) != 1 || second[0] != ours {
				t.Errorf("seed %d: %v %v, but for MCMAS it %v", seed, spec.Formula, ours, theirs[i])
			}
			counts["formulas on which MCMAS contradicts itself"]++
		}
	}
	t.Log(counts)
}

// rephrase avoids the faults that docs/mcmas.md lists: CTL under fairness becomes
// CTL*, and the fixpoints of ATL are unrolled once.
func rephrase(formula string, fair bool) string {
	if fair {
		return "CTL* " + regexp.MustCompile(`\b([AE])([XFG]) `).ReplaceAllString(formula, "$1 $2 ")
	}
	at := regexp.MustCompile(`(<[gh]>)([FG]) `).FindStringSubmatchIndex(formula)
	if at == nil {
		return formula
	}
	end := at[1] + 1
	for strings.Count(formula[at[1]:end], "(") > strings.Count(formula[at[1]:end], ")") {
		end++
	}
	goal := rephrase(formula[at[1]:end], false)
	connective := map[string]string{"F": " or ", "G": " and "}[formula[at[4]:at[5]]]
	unrolled := "(" + goal + connective + formula[at[2]:at[3]] + "X " + goal + ")"
	return formula[:at[1]] + unrolled + rephrase(formula[end:], false)
}

func mustCheck(t testing.TB, checker *check.Checker, spec *ir.Spec) check.Result {
	t.Helper()
	result, err := checker.Check(context.Background(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func askMCMAS(t *testing.T, model string, flags ...string) (verdicts []check.Verdict) {
	path := filepath.Join(t.TempDir(), "model.ispl")
	if err := os.WriteFile(path, []byte(model), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
	defer cancel()
	// It often crashes after answering.
	output, _ := exec.CommandContext(ctx, os.Getenv("MCMAS"), append(flags, path)...).Output()
	answers := regexp.MustCompile(`is (TRUE|FALSE) in the model`)
	for _, answer := range answers.FindAllStringSubmatch(string(output), -1) {
		verdicts = append(verdicts, map[string]check.Verdict{"TRUE": check.Holds, "FALSE": check.Fails}[answer[1]])
	}
	return verdicts
}

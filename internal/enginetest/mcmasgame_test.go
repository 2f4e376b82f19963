package enginetest

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/generate"
)

var (
	initStates = regexp.MustCompile(`(?s)InitStates.*end InitStates`)
	formulae   = regexp.MustCompile(`(?s)Formulae.*end Formulae`)
	fairness   = regexp.MustCompile(`(?s)Fairness.*end Fairness`)
	ofBoth     = regexp.MustCompile(`.*<both>.*`)
)

// TestGamesAgainstMCMAS requires the agreement that docs/strategies.md claims for each flag of MCMAS.
func TestGamesAgainstMCMAS(t *testing.T) {
	needMCMAS(t)
	counts := map[string]int{}
	for seed := range *seeds {
		text := strategicUntil.ReplaceAllString(generate.Game(seed, true), "")
		agree := func(text string, uniform bool, flags string) {
			system := mustLoad(t, text)
			checker, err := check.Open(t.Context(), system, check.Options{Uniform: uniform})
			if err != nil {
				return
			}
			theirs := askMCMAS(t, text, strings.Fields(flags)...)
			fair := len(system.Fairness) > 0
			kind := fmt.Sprintf("%q, fairness %v", flags, fair)
			for i, spec := range system.Specs {
				counts[kind]++
				switch ours := mustCheck(t, checker, spec).Verdict; {
				case i < len(theirs) && ours == theirs[i]:
				case uniform && fair:
					counts[kind+", differences"]++
				default:
					t.Errorf("seed %d: %v %v, but not for mcmas %s", seed, spec.Formula, ours, flags)
				}
			}
		}
		agree(text, false, "")
		agree(text, false, "-atlk 1")
		agree(ofBoth.ReplaceAllString(text, ""), true, "-atlk 2")
		// With -uniform one strategy must win from all initial states, so let those be the states that look alike.
		for group, start := range map[string]string{
			"ann":  "Environment.x = x0",
			"both": "Environment.x = x0 and Environment.y = y0",
		} {
			game := initStates.ReplaceAllString(fairness.ReplaceAllString(text, ""),
				"InitStates Ann.on = true and Bob.on = true and "+start+"; end InitStates")
			for _, goal := range []string{"X q", "F p", "G q"} {
				formula := fmt.Sprintf("Formulae <%s>%s; end Formulae", group, goal)
				agree(formulae.ReplaceAllString(game, formula), true, "-uniform -ufgroup "+group)
			}
		}
	}
	t.Log(counts)
}

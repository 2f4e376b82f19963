package lang

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLineSeparators(t *testing.T) {
	const agent = "Agent A Vars: p : boolean; end Vars end Agent"
	for text, want := range map[string]string{
		agent + "\n-- note|more words\nFormulae true; end Formulae": "1 specs",
		"p : Bool -- note|more words\nspec_obs = p":                 "1 specs",
		"p : Bool -- note|spec_obs = neg p\nspec_obs = p":           "2 specs",
		"p : Bool -- note|spec_obs = p|spec_obs = p":                "2 specs",
		"p : Bool|-- note|more words\nspec_obs =|p":                 "1 specs",
		"p : Bool -- note|more words\nspec_obs = q":                 "model:2:12: unknown name q",
		"p : Bool -- note|\n|spec_obs = q":                          "model:4:12: unknown name q",
	} {
		for _, separator := range separators {
			model, err := Parse("model", strings.ReplaceAll(text, "|", separator), Options{})
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprint(len(model.Specs()), " specs")
			}
			if !strings.HasPrefix(got, want) {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestLineSeparatorsInAProtocolFile(t *testing.T) {
	for _, protocol := range []string{
		"protocol \"p\" () -- note\u2028more words\nbegin skip end",
		"protocol \"p\" () -- note\u2028begin skip end",
	} {
		directory := t.TempDir()
		if err := os.WriteFile(filepath.Join(directory, "p"), []byte(protocol), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Parse(filepath.Join(directory, "model"), "x : Bool\nagent A \"p\" ()", Options{}); err != nil {
			t.Error(err)
		}
	}
}

package lang_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/langtest"
	"ctlk/lang"
)

const threeSpecs = `p : Bool
spec_obs = "a" p
spec_clk = expect fails neg p
spec_obs = "a" True`

func TestOptionsChooseTheSpecs(t *testing.T) {
	for want, options := range map[string]lang.Options{
		"[{a p obs 2 false} {2 neg p clk 3 true} {a True obs 4 false}]": {},
		"[{a p spr 2 false} {a True spr 4 false}]":                      {Specs: []string{"a"}, View: "spr"},
		"[{1 AG p obs 1 false} {2 p obs 2 false}]":                      {Formulas: []string{"AG p", "\r\np"}},
		"[{2 p obs 1 false}]":                                           {Formulas: []string{"AG p", "p"}, Specs: []string{"2"}},

		"[{ 0 0 the model has no spec zz; it has a, 2, a}]": {Specs: []string{"a", "zz"}},
		`[{ 0 0 unknown view "all": use obs, clk or spr}]`:  {View: "all"},
		"[{formula 2 1 4 unknown name other}]":              {Formulas: []string{"p", "AG other"}},
	} {
		model, err := lang.Parse("m", threeSpecs, options)
		got := fmt.Sprint(lang.Problems(err))
		if err == nil {
			got = fmt.Sprint(model.Specs())
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOptionsOfModulesAreRefusedElsewhere(t *testing.T) {
	for _, options := range []lang.Options{{Config: "m.cfg"}, {Include: []string{"."}}, {NoDeadlock: true}} {
		_, err := lang.Parse("m", threeSpecs, options)
		if !strings.Contains(fmt.Sprint(err), "m is not a TLA+ module") {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestISPLHasNoConstants(t *testing.T) {
	_, err := lang.Parse("m", "Agent B end Agent", lang.Options{Constants: map[string]string{"N": "1", "M": "1"}})
	if want := "the model has no constant M: ISPL has no constants"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestSpecsThatShareANameGetOneWarning(t *testing.T) {
	system, err := langtest.Parse("m", threeSpecs+"\nspec_obs = \"a\" p", nil)
	if err != nil {
		t.Fatal(err)
	}
	const want = "m:4:1: the spec on line 2 is also named a"
	if len(system.Warnings) != 1 || system.Warnings[0].Headline() != want {
		t.Errorf("got %v, want %s", system.Warnings, want)
	}
}

func TestALimitIsNoProblem(t *testing.T) {
	if problems := lang.Problems(context.Canceled); problems != nil {
		t.Errorf("got %v", problems)
	}
}

func TestOnReadIsToldOfEveryFile(t *testing.T) {
	directory := t.TempDir()
	script := filepath.Join(directory, "m.mck")
	if err := os.WriteFile(script, []byte(`agent A "absent" ()`), 0o600); err != nil {
		t.Fatal(err)
	}
	var paths []string
	_, err := lang.Load(script, lang.Options{OnRead: func(path string) { paths = append(paths, path) }})
	if want := []string{script, filepath.Join(directory, "absent")}; err == nil || !slices.Equal(paths, want) {
		t.Errorf("read %v, want %v, with an error: %v", paths, want, err)
	}
}

func TestDetect(t *testing.T) {
	const module = "---- MODULE M ----\nVARIABLE x\n===="
	for _, c := range []struct {
		name, text string
		want       lang.Language
	}{
		{"m", "p : Bool", lang.MCK},
		{"m", "-- a model\n-- in ISPL\nAgent B end Agent", lang.ISPL},
		{"m.ISPL", "nonsense", lang.ISPL},
		{"m.tla", "nonsense", lang.TLA},
		{"m", module, lang.TLA},
		{"m.mck", module, lang.TLA},
		{"m.mck", "---- MODULE M ----\np : Bool", lang.MCK},
		{"m.mck", "p : Bool\n====", lang.MCK},
	} {
		if got, err := lang.Detect(c.name, strings.NewReader(c.text)); got != c.want || err != nil {
			t.Errorf("%s with %q is %v, want %v: %v", c.name, c.text, got, c.want, err)
		}
	}
}

func TestAValidScriptIsNeverAModule(t *testing.T) {
	model, err := lang.Parse("m.tla", "---- MODULE M ----\np : Bool", lang.Options{})
	if err != nil || model.IsModule() || model.Name() != "m.tla" {
		t.Errorf("got %v, %v", model, err)
	}
}

package ispl_test

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

func parse(text string) (*ir.System, error) { return langtest.Parse("model.ispl", text, nil) }

// An annotation ends a line: "-- holds", or "-- warning: " and part of the message.
var annotation = regexp.MustCompile(`^(holds|fails|states|error|warning|note):? ?(.*)`)

// findings has, for each line, what was found of each kind.
type findings map[int]map[string][]string

func (f findings) add(line int, kind, text string) {
	if f[line] == nil {
		f[line] = map[string][]string{}
	}
	f[line][kind] = append(f[line][kind], text)
}

// TestAnnotatedModels requires of each line just what its annotations say.
func TestAnnotatedModels(t *testing.T) {
	for _, path := range []string{"testdata/meaning.txtar", "testdata/errors.txtar"} {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			t.Run(file.Name, func(t *testing.T) {
				found, states := examine(t, string(file.Data))
				for i, line := range strings.Split(string(file.Data), "\n") {
					compareLine(t, line, found[i+1], states)
				}
			})
		}
	}
}

func examine(t *testing.T, text string) (found findings, states string) {
	found = findings{}
	system, err := parse(text)
	if errs, refused := errors.AsType[ir.Diagnostics](err); refused {
		for _, d := range errs {
			found.add(d.Pos.Line(), "error", d.Message)
		}
		return found, ""
	}
	checker, err := check.Open(t.Context(), system, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range explain.Warnings(t.Context(), checker, false) {
		found.add(w.Pos.Line(), "warning", w.Message)
	}
	for i, spec := range system.Specs {
		result, err := checker.Check(t.Context(), spec)
		if err != nil || spec.Name != fmt.Sprint(i+1) {
			t.Fatal(spec.Name, err)
		}
		found.add(spec.Pos.Line(), result.Verdict.String(), spec.Formula.String())
		for _, note := range spec.Notes {
			found.add(spec.Pos.Line(), "note", note)
		}
	}
	return found, checker.States().String()
}

func compareLine(t *testing.T, line string, found map[string][]string, states string) {
	for _, comment := range strings.Split(line, " -- ")[1:] {
		match := annotation.FindStringSubmatch(comment)
		kind, want := match[1], match[2]
		switch got := found[kind]; {
		case kind == "states":
			if states != want {
				t.Errorf("%s states, want %s", states, want)
			}
		case len(got) == 0 || want != "" && (len(got) > 1 || !strings.Contains(got[0], want)):
			t.Errorf("%s\n\tgot %q", line, got)
		}
		delete(found, kind)
	}
	for _, kind := range slices.Sorted(maps.Keys(found)) {
		t.Errorf("%s\n\tgot %s: %q", line, kind, found[kind])
	}
}

func TestAModelNeedsAFairRun(t *testing.T) {
	const agent = "Agent A Vars: p : boolean; end Vars end Agent\n"
	for sections, want := range map[string]string{
		"\nInitStates A.p and !A.p; end InitStates":                   "model.ispl:3:1: the model has no initial state",
		"InitStates A.p; end InitStates\nFairness !A.p; end Fairness": "model.ispl:3:10: the model has no fair run",
	} {
		system, err := parse(agent + sections)
		if err == nil {
			_, err = check.Open(t.Context(), system, check.Options{})
		}
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFormulasOnTheirOwn(t *testing.T) {
	system, err := parse("Agent A Vars: p : boolean; end Vars end Agent Evaluation LDL if A.p; end Evaluation")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"LDL":                           "LDL",
		"(AG  (A.p -- why\n or LDL)) ;": "(AG (A.p or LDL))",
		"LTL G LDL":                     "LTL G LDL",
		"LDL; LDL":                      `f:1:6: unexpected "LDL"; expected an operator or the end of the formula`,
		"(A.p and":                      "f:1:9: unexpected end of the text; expected an expression",
		"(A.p and q)":                   "f:1:10: unknown proposition q",
		"<<x>> (A, x) F LDL":            "f:1:2: this is strategy logic",
	} {
		spec, err := system.Syntax.ParseSpec(&ir.Source{Name: "f", Text: text})
		if err != nil && !strings.HasPrefix(err.Error(), want) || err == nil && spec.Formula.String() != want {
			t.Errorf("%s: got %v, %v; want %s", text, spec, err, want)
		}
	}
}

func TestPartsOfAFormulaKeepTheirText(t *testing.T) {
	system, err := parse("Formulae ((true) and !(false) -> AG (1 = 1)); end Formulae")
	if err != nil {
		t.Fatal(err)
	}
	parts := system.Specs[0].Formula.Args
	got := fmt.Sprintf("%v, %v, %v, %v", parts[0], parts[0].Args[1], parts[1], parts[1].Args[0])
	if want := "(true) and !(false), !(false), AG (1 = 1), 1 = 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNestingLimit(t *testing.T) {
	repeat := strings.Repeat
	for name, formula := range map[string]func(depth int) string{
		"brackets":     func(n int) string { return repeat("(", n) + "1 + 1 = 2 and true" + repeat(")", n) },
		"to the right": func(n int) string { return repeat("(true -> ", n) + "true" + repeat(")", n) },
		"negations":    func(n int) string { return repeat("!", n) + "true" },
		"operators":    func(n int) string { return repeat("AX ", n) + "true" },
		"implications": func(n int) string { return "true" + repeat(" -> true", n+1) },
		"mixed chain":  func(n int) string { return "0 = 1 - 1" + repeat(" + 1 - 1", n/2) + repeat(" + 1", n%2) },
	} {
		// The depth of one operand is no part of the next one's.
		deep := formula(ir.MaxNesting)
		if _, err := parse("Formulae " + deep + " <-> " + deep + "; end Formulae"); err != nil {
			t.Errorf("%s: %.200v", name, err)
		}
		_, err := parse("Formulae " + formula(ir.MaxNesting+1) + "; end Formulae")
		if err == nil || !strings.Contains(err.Error(), "nested over 2000 deep") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func TestChainsOfOneOperatorAreNotNested(t *testing.T) {
	for first, next := range map[string]string{
		"true": " and true", "false": " or true", "(true)": " | true", "(false)": " & true", "(1 = 1)": " ^ true",
		"0 = 1": " - 1", "1 = 1": " * 1",
	} {
		if _, err := parse("Formulae " + first + strings.Repeat(next, 2*ir.MaxNesting) + "; end Formulae"); err != nil {
			t.Errorf("%s: %.200v", next, err)
		}
	}
}

func TestLimitOnStateBits(t *testing.T) {
	const width = 50
	var wide strings.Builder
	for i := range ir.MaxStateBits / width {
		fmt.Fprintf(&wide, "v%d : 0..%d;\n", i, 1<<width-1)
	}
	if _, err := parse("Agent A Vars: " + wide.String() + "end Vars end Agent"); err != nil {
		t.Error(err)
	}
	_, err := parse("Agent A Vars: " + wide.String() + "one : 0..0; two : 0..0; end Vars end Agent")
	errs, _ := errors.AsType[ir.Diagnostics](err)
	if len(errs) != 1 || !strings.HasPrefix(errs[0].Message, "with A.one a state has over 100000 bits") {
		t.Error(err)
	}
}

// BenchmarkRead reads a model in the style of those that are generated from the rules of games.
func BenchmarkRead(b *testing.B) {
	const cells = 100
	var variables, actions, lines strings.Builder
	for i := range cells {
		fmt.Fprintf(&variables, "cell%d : boolean; ", i)
		fmt.Fprintf(&actions, ", take%d", i)
		fmt.Fprintf(&lines, "cell%d = true if false", i)
		for j := range cells {
			fmt.Fprintf(&lines, " or ((cell%d=true) and (Player.Action=take%d))", i, j)
		}
		lines.WriteString(";\n")
	}
	const format = "Agent Player Vars: %s end Vars Actions = {wait%s}; Evolution: %s end Evolution end Agent"
	text := fmt.Sprintf(format, &variables, &actions, &lines)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := parse(text); err != nil {
			b.Fatal(err)
		}
	}
}

package mck

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

func readFile(name string) (*ir.Source, error) {
	text, err := os.ReadFile(name)
	return &ir.Source{Name: name, Text: string(text)}, err
}

// TestErrors requires the message that follows "-- error:" on each such line, and no others.
func TestErrors(t *testing.T) {
	paths, err := filepath.Glob("testdata/errors/*.mck")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts", err)
	}
	for _, path := range paths {
		source, err := readFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, err = Compile(source, Options{ReadProtocol: readFile})
		errs, _ := errors.AsType[ir.Diagnostics](err)
		got := map[int]string{}
		for _, d := range errs {
			if got[d.Pos.Line()] != "" {
				t.Errorf("%v: a second message: %s", d.Pos, d.Message)
			}
			got[d.Pos.Line()] = d.Message
		}
		for number, line := range strings.Split("\n"+source.Text, "\n") {
			_, want, _ := strings.Cut(line, "-- error: ")
			if !strings.Contains(got[number], want) || want == "" && got[number] != "" {
				t.Errorf("%s:%d: got %q, want %q", path, number, got[number], want)
			}
		}
	}
}

func TestProtocolFiles(t *testing.T) {
	const lacking = `model:1:9: the script has no protocol "p", and the file file holds no such protocol`
	for text, want := range map[string]string{
		`protocol "p" begin skip end`:                                "",
		"const N = 1 type T = {0..N} protocol “p” x : T begin end":   "",
		"password = hunter2 $":                                       lacking,
		`protocol "other" begin skip end -- hunter2`:                 lacking,
		"-- protocol \"p\"\nhunter2 : Bool":                          lacking,
		`hunter2 "p" protocol`:                                       lacking,
		`protocol "p" begin skip skip end`:                           `file:1:25: unexpected "skip"`,
		`x : Bool protocol "p" begin skip end`:                       "file:1:1: a protocol's file can only declare",
		`protocol "p" begin skip end protocol "p" begin skip end`:    `there is already a protocol "p"`,
		`protocol "p" begin skip end protocol "q" begin nothing end`: "file:1:48: unexpected",
	} {
		read := func(string) (*ir.Source, error) { return &ir.Source{Name: "file", Text: text}, nil }
		_, err := Compile(&ir.Source{Name: "model", Text: `agent A "p" agent B "p"`}, Options{ReadProtocol: read})
		if !says(err, want) || err != nil && strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	_, err := compile(`agent A "sned" protocol "send" begin end`)
	if !says(err, `the script has no protocol "sned"; did you mean send?`) {
		t.Error(err)
	}
}

// says reports whether an error has some text. For no text there must be no error.
func says(err error, text string) bool {
	if err == nil || text == "" {
		return err == nil && text == ""
	}
	return strings.Contains(err.Error(), text)
}

func TestConstantsFromOutside(t *testing.T) {
	const script = `type Hue = {Red, Green} const N = 2 const M = N + 1 const ON = True const HUE = Red const SET = {1}
		define all = Forall i : SET (N > 0)
		spec_obs = M == 3 spec_obs = ON spec_obs = HUE == Red x : Bool[M]`
	for _, c := range []struct{ name, value, want string }{
		{"N", "2", "111"},
		{"N", "0", "011"},
		{"ON", "false", "101"},
		{"ON", "TRUE", "111"},
		{"ON", "1", "the constant ON must be True or False"},
		{"HUE", "Green", "110"},
		{"HUE", "Blue", `the constant HUE must be a constant of an enumeration, not "Blue"`},
		{"SET", "{2}", "the constant SET must be a set, written in the script"},
		{"N", "-1", "an array of size 0 is empty because M = 0 and N = -1\n"},
		{"M", "0", "an array of size 0 is empty because M = 0\n"},
		{"M", "1152921504606846976", "a state has over"},
		{"M", "1152921504606846977", "the constant M must be an integer"},
		{"Other", "1", "the model has no constant Other; it has HUE, M, N, ON, SET"},
	} {
		system, err := Compile(&ir.Source{Text: script}, Options{Constants: map[string]string{c.name: c.value}})
		if err != nil {
			if !says(err, c.want) {
				t.Errorf("%v: got %v", c, err)
			}
			continue
		}
		got := ""
		for _, spec := range system.Specs {
			got += map[bool]string{false: "0", true: "1"}[spec.Formula.Atom.IsTrue()]
		}
		if got != c.want {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func TestFormulasApartFromTheScript(t *testing.T) {
	system := mustCompile(t, "p : Bool define wrong(x) = x + 1")
	for _, c := range []struct{ formula, want string }{
		{"wrong(p) > 0", "expected an integer"},
		{"wrong(p) > 0", "expected an integer"}, // and not a silent failure, as it is expanded already
		{"p p", "expected an operator or the end of the formula"},
		{strings.Repeat("(", ir.MaxNesting+1), "nested over"},
		{"wrong(1) > 0", ""},
	} {
		spec, err := system.Syntax.ParseSpec(&ir.Source{Text: c.formula})
		if !says(err, c.want) || (spec == nil) != (err != nil) {
			t.Errorf("%.20s: got %v", c.formula, err)
		}
	}
}

func TestWarnings(t *testing.T) {
	const agent = `p : Bool agent A "p" () protocol "p" () Both : Bool begin << Go >>; << Both >> end `
	for text, want := range map[string]string{
		"transitions begin p := A.Go end":   "",
		"spec_obs = A.Both":                 "",
		"transitions begin p := A.Goo end":  "always false, since the protocol of A has no such action; did you mean Go?",
		"transitions begin p := A.Both end": "A.Both does not test the action, since the protocol of A also",
		"fairness = AX p => p":              "covers the whole condition, which is read as AX (p => p)",
	} {
		if got := ir.Diagnostics(mustCompile(t, agent+text).Warnings).Err(); !says(got, want) {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

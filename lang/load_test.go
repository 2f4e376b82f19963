package lang

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"ctlk/internal/ir"
)

// TestErrors requires the message that follows "-- error:" on each such line, and no others.
func TestErrors(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.*")
	if err != nil || len(paths) == 0 {
		t.Fatal("no models", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, err = Load(path, Options{})
		errs, _ := errors.AsType[ir.Diagnostics](err)
		got := map[int]string{}
		for _, d := range errs {
			if line := d.Pos.Line(); got[line] == "" {
				got[line] = d.Message
			} else {
				t.Errorf("%s:%d: a second message: %s", path, line, d.Message)
			}
		}
		for i, line := range append([]string{""}, strings.Split(string(text), "\n")...) {
			if _, want, _ := strings.Cut(line, "-- error: "); !strings.Contains(got[i], want) || want == "" && got[i] != "" {
				t.Errorf("%s:%d: got %q, want %q", path, i, got[i], want)
			}
		}
	}
}

func loadText(text string, constants map[string]string) (*ir.System, error) {
	model, err := Parse("model", text, Options{Constants: constants})
	if err != nil {
		return nil, err
	}
	return model.system(), nil
}

func TestErrorShowsItsLine(t *testing.T) {
	_, err := loadText("p : Bool\n\tspec_obs = ¬ q\n", nil)
	if want := "model:2:15: unknown name q\n     spec_obs = ¬ q\n                  ^"; err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestEncodings(t *testing.T) {
	const script = "-- Müller’s model\np : Bool\nspec_obs = \"é\" p -- last\nspec_obs = neg p\n"
	const ispl = "-- Müller’s model\nAgent A1\nVars: p : boolean; end Vars\nend Agent\nFormulae A1.p = true; -- last\nend Formulae\n"
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			data, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return data
		}
	}
	describe := func(text string) string {
		system, err := loadText(text, nil)
		if err != nil {
			return err.Error()
		}
		last := system.Specs[len(system.Specs)-1]
		return fmt.Sprint(system.Specs[0].Name, last.Pos.Line(), last.Formula)
	}
	for name, change := range map[string]func(string) string{
		"mark": encoded(unicode.UTF8BOM), "Windows-1252": encoded(charmap.Windows1252),
		"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 with no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"CRLF":                strings.NewReplacer("\n", "\r\n").Replace, "CR": strings.NewReplacer("\n", "\r").Replace,
		"tabs": strings.NewReplacer(" ", "\t").Replace, "no-break spaces": strings.NewReplacer(" ", "\u00a0").Replace,
		"no last newline": strings.TrimSpace,
	} {
		for text, want := range map[string]string{script: "é4 neg p", ispl: "15 A1.p = true"} {
			if got := describe(change(text)); got != want {
				t.Errorf("%s: got %s, want %s", name, got, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	const many = 100_000
	for name, c := range map[string]struct{ text, want string }{
		"empty":         {" \n", "the file is empty"},
		"comments":      {"-- one\n-- two\n", "nothing but comments"},
		"lost breaks":   {"-- a model p : Bool spec_obs = p", "line breaks lost"},
		"half lost":     {"p : Bool -- a flag spec_obs = p", "line breaks lost"},
		"binary":        {"\x7fELF\x02\x01\x01\x00\x00\x03", "not a text file"},
		"size":          {strings.Repeat(" ", ir.MaxFileBytes+1), "over 64 MiB"},
		"ISPL brackets": {"Agent B end Agent Formulae " + strings.Repeat("(", many), "nested over"},
	} {
		if _, err := loadText(c.text, nil); err == nil || !strings.Contains(err.Error(), c.want) || len(err.Error()) > 500 {
			t.Errorf("%s: got %.500v, want %q", name, err, c.want)
		}
	}
}

func TestLongChainsAreOrdinary(t *testing.T) {
	const many = 100_000
	for _, text := range []string{
		"p, q : Bool spec_obs = p" + strings.Repeat(` /\ q /\ p`, many/2),
		"Agent B Vars: p : boolean; end Vars end Agent Formulae true" + strings.Repeat(" and B.p = true", many) + "; end Formulae",
	} {
		if system, err := loadText(text, nil); err != nil || len(system.Specs[0].Formula.Args) != many+1 {
			t.Errorf("%.30s: %v", text, err)
		}
	}
}

func TestConstants(t *testing.T) {
	const script = "const N = 2\nconst SAFE = True\ntype P = {1..N}\nx : Bool[P]"
	if system, err := loadText(script, map[string]string{"N": "5", "SAFE": "False"}); err != nil || len(system.Vars) != 5 {
		t.Errorf("N = 5: %v", err)
	}
	for want, constants := range map[string]map[string]string{
		"no constant SAVE; did you mean SAFE?":             {"SAVE": "True"},
		`the constant N must be an integer, not "True"`:    {"N": "True"},
		`the constant SAFE must be True or False, not "1"`: {"SAFE": "1"},
		"the type {1..N} is empty because N = 0":           {"N": "0"},
	} {
		if _, err := loadText(script, constants); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestProtocolFileBesideTheScript(t *testing.T) {
	directory := filepath.Join(t.TempDir(), "mes modèles")
	script := filepath.Join(directory, "a b.txt")
	if err := errors.Join(
		os.Mkdir(directory, 0o700),
		os.WriteFile(script, []byte("x : Bool\nagent A \"p\" (x)"), 0o600),
		os.WriteFile(filepath.Join(directory, "p"), []byte("\ufeffprotocol \"p\" (y : observable Bool)\r\nbegin skip end"), 0o600),
	); err != nil {
		t.Fatal(err)
	}
	if model, err := Load(script, Options{}); err != nil || model.Agents()[0].Observes[0] != "x" {
		t.Error(err)
	}
}

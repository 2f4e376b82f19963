package tla

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/internal/learn"
)

func writeJar(t *testing.T, files map[string]string) string {
	var data strings.Builder
	jar := zip.NewWriter(&data)
	for name, text := range files {
		entry, _ := jar.Create(name)
		io.WriteString(entry, text)
	}
	jar.Close()
	path := filepath.Join(t.TempDir(), "modules.jar")
	if err := os.WriteFile(path, []byte(data.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFilesAreSoughtInOrder(t *testing.T) {
	size := func(n string) string { return moduleText("Size", "N == "+n) }
	directory := t.TempDir()
	jar := writeJar(t, map[string]string{"MySize.tla": size("9"), "lib/Size.tla": size("3")})
	notJar := filepath.Join(directory, "text")
	if err := os.WriteFile(notJar, []byte("text"), 0o600); err != nil {
		t.Fatal(err)
	}
	root := moduleText("M", `EXTENDS Naturals, Size
		CONSTANT K
		VARIABLE x
		Init == x \in 1..(N * K)
		Next == FALSE`)
	files := map[string]string{
		"a/M.cfg": "INIT Init NEXT Next CONSTANT K = 1", "b/M.cfg": "INIT Init NEXT Next CONSTANT K = 1",
		"other.cfg":  "INIT Init NEXT Next CONSTANT K = 10 CHECK_DEADLOCK FALSE",
		"a/Size.tla": size("1"), filepath.Join(directory, "Size.tla"): size("2"),
	}
	for _, c := range []struct {
		path    string
		options Options
		want    string
	}{
		{"a/M.tla", Options{Include: []string{directory, jar}}, "1 Deadlock=fails"},
		{"b/M.tla", Options{Include: []string{directory, jar}}, "2 Deadlock=fails"},
		{"b/M.tla", Options{Include: []string{jar, directory}, NoDeadlock: true}, "3"},
		{"a/M.tla", Options{Config: "other.cfg"}, "10"},
		{"a/M.tla", Options{Config: "other.cfg", Constants: map[string]string{"K": "7"}}, "7"},
		{"a/M.tla", Options{Config: "none.cfg"}, "fault: cannot read none.cfg: file does not exist"},
		{"b/M.tla", Options{Include: []string{"none"}}, "fault: cannot seek modules in none: no such file or directory"},
		{"b/M.tla", Options{Include: []string{notJar}},
			"fault: cannot seek modules in " + notJar + ": it is neither a directory nor a jar file"},
	} {
		c.options.Read, c.options.Decode = inMemory(files).Read, inMemory(files).Decode
		system, err := Compile(&ir.Source{Name: c.path, Text: root}, c.options)
		got := outcome{err: err}
		if err == nil {
			got = checkAll(t, system, learn.Listing)
		}
		if got.String() != c.want {
			t.Errorf("got %v, want %s", got, c.want)
		}
	}
}

func TestOnlyAModuleWithNoVariablesNeedsNoConfiguration(t *testing.T) {
	_, err := Compile(&ir.Source{Name: "M.tla", Text: moduleText("M", "VARIABLE x")}, inMemory(nil))
	if err == nil || !strings.Contains(err.Error(), "M.tla has no configuration") {
		t.Errorf("got %v", err)
	}
	system, err := Compile(&ir.Source{Name: "M.tla", Text: moduleText("M", "ASSUME TRUE")}, inMemory(nil))
	if err != nil {
		t.Fatal(err)
	}
	got := checkAll(t, system, learn.Either)
	if got.String() != "0" || !strings.Contains(strings.Join(got.warnings, ""), "only the assumptions") {
		t.Errorf("got %v with %q", got, got.warnings)
	}
}

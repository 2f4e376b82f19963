package synth

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ctlk/internal/langtest"
	"ctlk/internal/learn"
)

var update = flag.Bool("update", false, "rewrite the expected scripts")

// TestScripts compares the script for each archive's model.mck, or else the error, with its file "want".
func TestScripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			original := string(txtar.Format(archive))
			archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return f.Name == "want" })
			archive.Files = append(archive.Files, txtar.File{Name: "want", Data: []byte(scriptFor(t, archive))})
			got := txtar.Format(archive)
			if *update {
				err = os.WriteFile(path, got, 0o600)
			}
			if err != nil || string(got) != original {
				t.Errorf("got %v\n%s", err, got)
			}
		})
	}
}

// scriptFor also holds the script to the states and verdicts of the implementation.
func scriptFor(t *testing.T, archive *txtar.Archive) string {
	directory := t.TempDir()
	if err := txtar.Write(archive, directory); err != nil {
		t.Fatal(err)
	}
	constants := map[string]string{}
	defines, _ := os.ReadFile(filepath.Join(directory, "constants"))
	for _, define := range strings.Fields(string(defines)) {
		name, value, _ := strings.Cut(define, "=")
		constants[name] = value
	}
	program, err := langtest.Load(filepath.Join(directory, "model.mck"), constants)
	if err != nil {
		t.Fatal(err)
	}
	family, err := Open(t.Context(), program, learn.Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	text, err := family.Script(t.Context())
	if err != nil {
		return strings.ReplaceAll(err.Error(), directory+string(filepath.Separator), "") + "\n"
	}
	compareScript(t, family, explore(t, family))
	return text
}

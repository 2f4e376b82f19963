package ctlk_test

import (
	"context"
	"path"
	"testing"
	"time"

	"ctlk/ctlk"
	"ctlk/examples"
	"ctlk/internal/generate"
)

func FuzzScript(f *testing.F) { fuzz(f, ".mck", generate.Script, generate.Actions) }
func FuzzISPL(f *testing.F)   { fuzz(f, ".ispl", generate.ISPL) }

// fuzz requires that any text is either refused or checked, and that every failure has evidence.
func fuzz(f *testing.F, extension string, generators ...func(uint64) string) {
	for _, name := range examples.Names() {
		if path.Ext(name) == extension {
			f.Add(examples.Text(name))
		}
	}
	for _, write := range generators {
		for seed := range uint64(6) {
			f.Add(write(seed))
		}
	}
	directory := f.TempDir() // has no protocol files
	f.Fuzz(func(t *testing.T, text string) {
		model, err := ctlk.Parse(path.Join(directory, "model"+extension), text, ctlk.Options{MaxMemory: 64 << 20})
		if err != nil {
			if err.Error() == "" {
				t.Error("an error has no message")
			}
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		for _, name := range model.Specs() {
			result, err := model.CheckSpec(ctx, name)
			if err != nil {
				return
			}
			if trace, err := result.Evidence(ctx); result.Verdict == ctlk.Fails && err == nil && trace == nil {
				t.Errorf("spec %s fails without evidence", name)
			}
		}
	})
}

// Package lang turns a model file into a ir.System: it decodes the bytes,
// tells which language they are in, and calls that front end.
package lang

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/ispl"
	"ctlk/lang/internal/mck"
)

// File reads the model at a path. Every error is a ir.Diagnostics.
func File(path string, constants map[string]string) (*ir.System, error) {
	source, err := readFile(path)
	if err != nil {
		return nil, problem("cannot read %v", err)
	}
	return compile(source, constants)
}

// Reader is like File. The name is for messages, and tells where protocol files are.
func Reader(name string, r io.Reader, constants map[string]string) (*ir.System, error) {
	source, err := read(name, r)
	if err != nil {
		return nil, problem("cannot read %s: %v", name, err)
	}
	return compile(source, constants)
}

// Formula reads a formula over a model's names, in the model's language.
func Formula(system *ir.System, name, text string, view ir.View) (*ir.Spec, error) {
	spec, err := system.Syntax.ParseSpec(&ir.Source{Name: "formula " + name, Text: lineEnds.Replace(repair([]byte(text)))})
	if err != nil {
		return nil, err
	}
	spec.Name, spec.View = name, view
	return spec, nil
}

func problem(format string, args ...any) error {
	return ir.Diagnostics{{Message: fmt.Sprintf(format, args...)}}
}

func readFile(path string) (source *ir.Source, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		source, err = read(path, file)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return source, nil
}

var (
	isplStart     = regexp.MustCompile(`^(Semantics[\s\p{Zs}]*=|Agent[\s\p{Zs}]+\pL)`)
	tlaModule     = regexp.MustCompile(`(?m)-{4,} *MODULE +\w|^ *(MODULE|module|EXTENDS) +\S`)
	commentedCode = regexp.MustCompile(`--.*(spec_(obs|clk|spr)\w* *=|end +Formulae)`)
)

func compile(source *ir.Source, constants map[string]string) (system *ir.System, err error) {
	code := afterComments(source.Text)
	extension := strings.ToLower(filepath.Ext(source.Name))
	switch {
	case strings.TrimSpace(source.Text) == "":
		return nil, problem("%s: the file is empty", source.Name)
	case code == "":
		err = problem("%s: the file has nothing but comments", source.Name)
	case extension != ".ispl" && !isplStart.MatchString(code):
		system, err = mck.Compile(source, mck.Options{Constants: constants, ReadProtocol: func(name string) (*ir.Source, error) {
			return readFile(filepath.Join(filepath.Dir(source.Name), name))
		}})
	case len(constants) > 0:
		return nil, problem("the model has no constant %s: ISPL has no constants", slices.Min(slices.Collect(maps.Keys(constants))))
	default:
		system, err = ispl.Compile(source)
	}
	if err == nil && len(system.Specs) > 0 {
		return system, nil
	}
	// Something is amiss, and the cause may be a plainer one than a parser can see.
	oneLine := !strings.Contains(strings.TrimSpace(source.Text), "\n")
	switch {
	case err != nil && (extension == ".tla" || tlaModule.MatchString(source.Text)):
		return nil, problem("%s: this is a TLA+ module, which ctlk cannot read; docs/commit-protocols.md shows how to translate one", source.Name)
	case oneLine && (code == "" || commentedCode.MatchString(source.Text)):
		return nil, problem("%s: the file is one line, so everything after its first -- is a comment; were its line breaks lost?", source.Name)
	}
	return system, err
}

// afterComments skips the space and line comments at the start of a text.
func afterComments(text string) string {
	for text = strings.TrimSpace(text); strings.HasPrefix(text, "--"); text = strings.TrimSpace(text) {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

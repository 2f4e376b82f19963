package lang

import (
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
	"ctlk/lang/internal/ispl"
	"ctlk/lang/internal/mck"
	"ctlk/lang/internal/tla"
)

// A Language is one that models are written in.
type Language string

// The languages.
const (
	MCK  Language = "MCK"
	ISPL Language = "ISPL"
	TLA  Language = "TLA+"
)

// Detect tells a model's language from its name and its text, without parsing it.
func Detect(name string, r io.Reader) (Language, error) {
	source, err := read(name, r)
	if err != nil {
		return "", ir.Errorf("cannot read %s: %v", name, err)
	}
	switch {
	case isModule(source):
		return TLA, nil
	case isISPL(source):
		return ISPL, nil
	}
	return MCK, nil
}

var (
	isplStart     = regex.Lazy(`^(Semantics[\s\p{Zs}]*=|Agent[\s\p{Zs}]+\pL)`)
	moduleStart   = regex.Lazy(`(?m)-{4,} *MODULE +\w|^ *(MODULE|module|EXTENDS) +\S`)
	commentedCode = regex.Lazy(`--.*(spec_(obs|clk|spr)\w* *=|end +Formulae)`)
)

func extension(source *ir.Source) string { return strings.ToLower(filepath.Ext(source.Name)) }

func isISPL(source *ir.Source) bool {
	return extension(source) == ".ispl" || isplStart().MatchString(afterComments(source.Text))
}

func isModule(source *ir.Source) bool {
	switch extension(source) {
	case ".tla":
		return true
	case ".mck", ".ispl":
		// A module's first line is a comment in these languages, so its last must be there too.
		return strings.Contains(source.Text, "\n====") && moduleStart().MatchString(source.Text)
	}
	return moduleStart().MatchString(source.Text)
}

// compile calls the front end for a text. Whatever is a valid script or ISPL model is read as one.
func compile(source *ir.Source, options Options) (*ir.System, error) {
	if strings.TrimSpace(source.Text) == "" {
		return nil, ir.Errorf("%s: the file is empty", source.Name)
	}
	system, err := compileScriptOrISPL(source, options)
	switch {
	case err != nil && isModule(source):
		return compileModule(source, options)
	case err != nil && extension(source) == ".cfg":
		return nil, ir.Errorf("%s is a configuration; name its TLA+ module, with --config %[1]s", source.Name)
	case (err != nil || len(system.Specs) == 0) && lostLineBreaks(source.Text):
		const advice = "everything after its first -- is a comment; were its line breaks lost?"
		return nil, ir.Errorf("%s: the file is one line, so %s", source.Name, advice)
	case err != nil:
		return nil, err
	case options.Config != "" || len(options.Include) > 0 || options.NoDeadlock:
		return nil, ir.Errorf("%s is not a TLA+ module, so --config, -I and --no-deadlock do not apply", source.Name)
	}
	return system, nil
}

func compileScriptOrISPL(source *ir.Source, options Options) (*ir.System, error) {
	switch {
	case afterComments(source.Text) == "":
		return nil, ir.Errorf("%s: the file has nothing but comments", source.Name)
	case !isISPL(source):
		readProtocol := func(name string) (*ir.Source, error) {
			return options.readFile(filepath.Join(filepath.Dir(source.Name), name))
		}
		return mck.Compile(source, mck.Options{Constants: options.Constants, ReadProtocol: readProtocol})
	case len(options.Constants) > 0:
		first := slices.Sorted(maps.Keys(options.Constants))[0]
		return nil, ir.Errorf("the model has no constant %s: ISPL has no constants", first)
	}
	return ispl.Compile(source)
}

func compileModule(source *ir.Source, options Options) (*ir.System, error) {
	return tla.Compile(source, tla.Options{
		Constants:  options.Constants,
		Config:     options.Config,
		Include:    options.Include,
		NoDeadlock: options.NoDeadlock,
		Read:       options.readFile,
		Decode:     read,
	})
}

func lostLineBreaks(text string) bool {
	oneLine := !strings.Contains(strings.TrimSpace(text), "\n")
	return oneLine && (afterComments(text) == "" || commentedCode().MatchString(text))
}

// afterComments skips the space and line comments at the start of a text.
func afterComments(text string) string {
	text = strings.TrimSpace(text)
	for strings.HasPrefix(text, "--") {
		_, text, _ = strings.Cut(text, "\n")
		text = strings.TrimSpace(text)
	}
	return text
}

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

// Options say how to read a model. The zero value is ready to use.
type Options struct {
	// Constants replace the values of the model's constants. Each is spelt as
	// in the model: "5", "True".
	Constants map[string]string

	// Formulas, in the model's language, replace its specs. They are named "1", "2" and so on.
	Formulas []string
	// Specs keeps only the specs with these names.
	Specs []string
	// View replaces the view of every spec: "obs", "clk" or "spr".
	View string

	// Config is the configuration file of a TLA+ module. The default is the one with the module's name.
	Config string
	// Include lists more directories and jar files in which to seek TLA+ modules.
	Include []string
	// NoDeadlock leaves out the spec Deadlock of a TLA+ module.
	NoDeadlock bool

	// OnRead is told the path of each file before it is opened, whether or not that succeeds.
	OnRead func(path string)
}

// Load reads a model from a file. Problems takes its error apart.
func Load(path string, options Options) (*Model, error) {
	source, err := options.readFile(path)
	if err != nil {
		return nil, ir.Errorf("cannot read %v", err)
	}
	return newModel(source, options)
}

// Read is like Load for a stream. The name is for messages, and any other files are sought beside it.
func Read(name string, r io.Reader, options Options) (*Model, error) {
	source, err := read(name, r)
	if err != nil {
		return nil, ir.Errorf("cannot read %s: %v", name, err)
	}
	return newModel(source, options)
}

// Parse is like Read for a model in memory.
func Parse(name, text string, options Options) (*Model, error) {
	return Read(name, strings.NewReader(text), options)
}

func newModel(source *ir.Source, options Options) (*Model, error) {
	system, err := compile(source, options)
	if err != nil {
		return nil, err
	}
	if err := chooseSpecs(system, options); err != nil {
		return nil, err
	}
	return (*Model)(ir.NewModel(source.Name, system)), nil
}

func (o Options) readFile(path string) (source *ir.Source, err error) {
	if o.OnRead != nil {
		o.OnRead(path)
	}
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

func compile(source *ir.Source, options Options) (system *ir.System, err error) {
	constants := options.Constants
	code := afterComments(source.Text)
	extension := strings.ToLower(filepath.Ext(source.Name))
	switch {
	case strings.TrimSpace(source.Text) == "":
		return nil, ir.Errorf("%s: the file is empty", source.Name)
	case code == "":
		err = ir.Errorf("%s: the file has nothing but comments", source.Name)
	case extension != ".ispl" && !isplStart.MatchString(code):
		system, err = mck.Compile(source, mck.Options{Constants: constants, ReadProtocol: func(name string) (*ir.Source, error) {
			return options.readFile(filepath.Join(filepath.Dir(source.Name), name))
		}})
	case len(constants) > 0:
		return nil, ir.Errorf("the model has no constant %s: ISPL has no constants", slices.Min(slices.Collect(maps.Keys(constants))))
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
		return nil, ir.Errorf("%s: this is a TLA+ module, which ctlk cannot read; docs/commit-protocols.md shows how to translate one", source.Name)
	case oneLine && (code == "" || commentedCode.MatchString(source.Text)):
		return nil, ir.Errorf("%s: the file is one line, so everything after its first -- is a comment; were its line breaks lost?", source.Name)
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

package lang

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"ctlk/internal/ir"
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

	lines *lineReading
}

// Load reads a model from a file. Problems takes its error apart.
func Load(path string, options Options) (*Model, error) {
	source, err := options.decodeFile(path)
	if err != nil {
		return nil, ir.Errorf("cannot read %v", err)
	}
	return newModel(source, options)
}

// Read is like Load for a stream. The name is for messages, and any other files are sought beside it.
func Read(name string, r io.Reader, options Options) (*Model, error) {
	source, err := decode(name, r)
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
	system, err := compileEitherWay(source, options)
	if err != nil {
		return nil, err
	}
	if err := chooseSpecs(system, options); err != nil {
		return nil, err
	}
	return (*Model)(ir.NewModel(source.Name, system)), nil
}

// readFile reads a file that a model needs.
func (o Options) readFile(path string) (*ir.Source, error) {
	source, err := o.decodeFile(path)
	if err != nil {
		return nil, err
	}
	return o.lines.apply(source), nil
}

func (o Options) decodeFile(path string) (source *ir.Source, err error) {
	if o.OnRead != nil {
		o.OnRead(path)
	}
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		source, err = decode(path, file)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return source, nil
}

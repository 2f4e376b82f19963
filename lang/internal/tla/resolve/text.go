package resolve

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"ctlk/internal/ir"
)

// Text loads a module for a test. If it has no header, it is the body of a module named Test.
// Others are more modules, each with its header.
func Text(module, config string, others ...string) (*Root, error) {
	if !strings.Contains(module, "- MODULE") {
		module = "---- MODULE Test ----\n" + module + "\n===="
	}
	find := func(name string) (*ir.Source, error) {
		for _, other := range others {
			if strings.Contains(other, "MODULE "+name+" ") {
				return &ir.Source{Name: name + ".tla", Text: other}, nil
			}
		}
		return nil, nil
	}
	options := Options{Config: &ir.Source{Name: "Test.cfg", Text: config}, Find: find}
	return Load(&ir.Source{Name: "Test.tla", Text: module}, options)
}

// Files loads a module in UTF-8 for a test. If config is "", it is the one beside the module.
// Other modules are sought there too, and then in dirs.
func Files(module, config string, dirs ...string) (*Root, error) {
	if config == "" {
		config = strings.TrimSuffix(module, ".tla") + ".cfg"
	}
	source, err := readFile(module)
	if err != nil {
		return nil, err
	}
	configSource, err := readFile(config)
	if err != nil {
		return nil, err
	}
	find := func(name string) (*ir.Source, error) {
		for _, dir := range append([]string{filepath.Dir(module)}, dirs...) {
			source, err := readFile(filepath.Join(dir, name+".tla"))
			if !errors.Is(err, fs.ErrNotExist) {
				return source, err
			}
		}
		return nil, nil
	}
	return Load(source, Options{Config: configSource, Find: find})
}

func readFile(path string) (*ir.Source, error) {
	text, err := os.ReadFile(path)
	return &ir.Source{Name: path, Text: strings.ReplaceAll(string(text), "\r\n", "\n")}, err
}

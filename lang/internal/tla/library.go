package tla

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"ctlk/internal/ir"
)

// A library is the places where the files of a model are.
type library struct {
	Options
	root   string // the path of the root module
	places []place
}

// A place is a directory, or a jar if it has an archive.
type place struct {
	path    string
	archive *zip.ReadCloser
}

func openLibrary(root string, options Options) (*library, error) {
	l := &library{Options: options, root: root, places: []place{{path: filepath.Dir(root)}}}
	for _, name := range options.Include {
		p, err := openPlace(name)
		if err != nil {
			l.close()
			return nil, ir.Errorf("cannot seek modules in %s: %v", name, err)
		}
		l.places = append(l.places, p)
	}
	return l, nil
}

func openPlace(name string) (place, error) {
	info, err := os.Stat(name)
	if err != nil {
		return place{}, errors.Unwrap(err)
	}
	if info.IsDir() {
		return place{path: name}, nil
	}
	archive, err := zip.OpenReader(name)
	if err != nil {
		return place{}, errors.New("it is neither a directory nor a jar file")
	}
	return place{name, archive}, nil
}

func (l *library) close() {
	for _, p := range l.places {
		if p.archive != nil {
			p.archive.Close()
		}
	}
}

func (l *library) configPath() string {
	if l.Config != "" {
		return l.Config
	}
	return strings.TrimSuffix(l.root, filepath.Ext(l.root)) + ".cfg"
}

// config reads the configuration. It is nil if none was named, and the module has none beside it.
func (l *library) config() (*ir.Source, error) {
	source, err := l.Read(l.configPath())
	if err != nil && (l.Config != "" || !errors.Is(err, fs.ErrNotExist)) {
		return nil, ir.Errorf("cannot read %v", err)
	}
	return source, nil
}

// module returns the text of the first module of that name, or nil if there is none.
func (l *library) module(name string) (*ir.Source, error) {
	for _, p := range l.places {
		source, err := l.readIn(p, name+".tla")
		if !errors.Is(err, fs.ErrNotExist) {
			return source, err
		}
	}
	return nil, nil
}

func (l *library) readIn(p place, name string) (*ir.Source, error) {
	if p.archive == nil {
		return l.Read(filepath.Join(p.path, name))
	}
	for _, entry := range p.archive.File {
		if strings.HasSuffix("/"+entry.Name, "/"+name) {
			return l.readEntry(p.path+"!"+entry.Name, entry)
		}
	}
	return nil, fs.ErrNotExist
}

func (l *library) readEntry(name string, entry *zip.File) (*ir.Source, error) {
	r, err := entry.Open()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	defer r.Close()
	source, err := l.Decode(name, r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return source, nil
}

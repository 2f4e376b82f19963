// Package examples holds the models that come with ctlk.
package examples

import (
	"embed"
	"io/fs"
	"slices"
)

//go:embed *.mck *.ispl *.tla *.cfg
var files embed.FS

// Names returns the file names of the examples that are complete in one file, sorted.
func Names() (names []string) { return matching("*.mck", "*.ispl") }

// Modules returns the file names of the TLA+ modules and their configurations, sorted.
func Modules() []string { return matching("*.tla", "*.cfg") }

func matching(patterns ...string) (names []string) {
	for _, pattern := range patterns {
		matches, _ := fs.Glob(files, pattern) // the patterns are well formed
		names = append(names, matches...)
	}
	slices.Sort(names)
	return names
}

// Text returns the example with a name from Names or Modules, and "" for any other.
func Text(name string) string {
	text, _ := files.ReadFile(name)
	return string(text)
}

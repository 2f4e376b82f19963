// Package examples holds the models that come with ctlk.
package examples

import "embed"

//go:embed *.mck *.ispl
var files embed.FS

// Names returns the file names of the examples, sorted.
func Names() (names []string) {
	entries, _ := files.ReadDir(".") // embedded, so it cannot fail
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// Text returns the example with a name from Names, and "" for any other.
func Text(name string) string {
	text, _ := files.ReadFile(name)
	return string(text)
}

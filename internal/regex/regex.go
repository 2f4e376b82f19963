// Package regex compiles regular expressions when they are first used. A run
// needs few of them, and all together would take a tenth of the time to start.
package regex

import (
	"regexp"
	"sync"
)

// Lazy is like regexp.MustCompile.
func Lazy(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

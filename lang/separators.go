package lang

import (
	"strings"

	"ctlk/internal/ir"
)

// Some editors end lines with U+2028 or U+2029. More often one is pasted into a comment,
// and if it ended that line then the rest of the comment would be read as code.
var separators = []string{"\u2028", "\u2029"}

// A lineReading is one of those two ways to read the files of a model.
type lineReading struct {
	separatorsAreText     bool
	separators, lineFeeds int // in the files so far
}

func (r *lineReading) apply(source *ir.Source) *ir.Source {
	text := source.Text
	r.lineFeeds += strings.Count(text, "\n")
	for _, separator := range separators {
		r.separators += strings.Count(text, separator)
		if !r.separatorsAreText {
			text = strings.ReplaceAll(text, separator, "\n")
		}
	}
	return &ir.Source{Name: source.Name, Text: text}
}

// compileEitherWay reads separators as line ends if the model then loads, and otherwise as text.
func compileEitherWay(source *ir.Source, options Options) (*ir.System, error) {
	first := &lineReading{}
	options.lines = first
	system, firstErr := compile(first.apply(source), options)
	if firstErr == nil || first.separators == 0 {
		return system, firstErr
	}
	options.lines = &lineReading{separatorsAreText: true}
	system, err := compile(source, options)
	if err != nil && first.separators > first.lineFeeds {
		return nil, firstErr
	}
	return system, err
}

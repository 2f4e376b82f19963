package syntax

import (
	"errors"
	"strings"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

// Copying a module from a web page or a PDF often loses its line breaks, its
// indentation or its ASCII. The syntax error that follows is far from the cause,
// so these functions look for the cause.

const (
	useOriginal     = "use the original .tla file"
	indentationLost = "the indentation after each line break seems to be lost, and bulleted lists need it: " +
		"restore it, or " + useOriginal
)

var typesetHeader = regex.Lazy(`(?im)^[^\w\n]*module\b`)

func noHeader(source *ir.Source) ir.Diagnostic {
	const expected = "a module starts with a line like ---- MODULE Name ----"
	at := typesetHeader().FindStringIndex(source.Text)
	if at == nil {
		return ir.Diagnostic{Pos: source.At(0), Message: "there is no module here: " + expected}
	}
	return ir.Diagnostic{
		Pos: source.At(at[1] - len("module")),
		Message: expected + "; if this text was copied from a typeset page, its line breaks and symbols " +
			"are damaged too, so " + useOriginal,
	}
}

// explainDamage replaces or extends a syntax error if the text from start on has lost its layout.
func explainDamage(source *ir.Source, start int, err error) error {
	found, _ := errors.AsType[ir.Diagnostics](err)
	text := source.Text[start:]
	if at := swallowingComment(text); at >= 0 {
		message := `the line breaks of this module seem to be lost: this \* comment runs to the end of its line, ` +
			"and hides the definitions there; restore the line breaks, or " + useOriginal
		return ir.Diagnostics{{Pos: source.At(start + at), Message: message}}
	}
	switch {
	case joinedLines(text):
		found[0].Message += "; the line breaks of this module seem to be lost, and bulleted lists need them: " +
			"restore them, or " + useOriginal
	case lostIndentation(text):
		found[0].Message += "; " + indentationLost
	}
	return found
}

var (
	definitionSign = regex.Lazy(`[\w)\]] *(==[^=]|≜)`)
	bulletLine     = regex.Lazy(`(?m)^(/\\|\\/|∧|∨)`)
	indentedLine   = regex.Lazy(`(?m)^[ \t]+\S`)
)

// crowded reports whether a line is long and has several definitions, or has the module's end after one.
func crowded(line string) bool {
	const long, several = 200, 3
	count := len(definitionSign().FindAllString(line, several))
	return count == several && len(line) > long || count > 0 && strings.HasSuffix(strings.TrimSpace(line), moduleEnd)
}

// swallowingComment returns the offset of a \* that hides what were once other lines, or -1.
func swallowingComment(text string) int {
	offset := 0
	for line := range strings.Lines(text) {
		at := strings.Index(line, `\*`)
		if at >= 0 && crowded(line[at:]) {
			return offset + at
		}
		offset += len(line)
	}
	return -1
}

func joinedLines(text string) bool {
	for line := range strings.Lines(text) {
		if crowded(line) && strings.Count(line, `/\`)+strings.Count(line, `\/`) > 1 && !strings.Contains(line, "LET") {
			return true
		}
	}
	return false
}

func lostIndentation(text string) bool {
	const several = 2
	return !indentedLine().MatchString(text) && len(bulletLine().FindAllString(text, several)) == several
}

var (
	algorithm   = regex.Lazy(`--(fair\s+)?algorithm\s+\w+`)
	translation = regex.Lazy(`(?s)BEGIN TRANSLATION.*==.*END TRANSLATION|(?m:^\s*Next\s*(==|≜))`)
)

// untranslated returns the place of a PlusCal algorithm that has no translation, or nowhere.
func untranslated(source *ir.Source) ir.Pos {
	if !strings.Contains(source.Text, "algorithm") {
		return ir.Pos{}
	}
	at := algorithm().FindStringIndex(source.Text)
	if at == nil || translation().MatchString(source.Text) {
		return ir.Pos{}
	}
	return source.At(at[0])
}

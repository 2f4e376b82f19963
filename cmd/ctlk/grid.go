package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/regex"
	"ctlk/lang"
)

// mostRuns bounds a sweep, so that a slip in a range gets a quick refusal.
const mostRuns = 100_000

var errTooManyRuns = fmt.Errorf("a sweep may have at most %d combinations", mostRuns)

// An axis is a constant with the values that -D gives it.
type axis struct {
	name   string
	values []string
	swept  bool // they were written as a range or a list, even of one
}

// A grid has every combination of its axes' values. The last axis changes fastest.
type grid []axis

// maySweep is true if the values would be several in some language.
func maySweep(defines []string) bool {
	return slices.ContainsFunc(defines, func(define string) bool {
		return strings.Contains(define, ",") || strings.Contains(define, "..")
	})
}

func parseGrid(defines []string, language lang.Language) (grid, error) {
	var g grid
	for _, define := range defines {
		name, text, err := splitDefine(define)
		if err != nil {
			return nil, err
		}
		values, err := parseValues(text, language)
		if err != nil {
			return nil, fmt.Errorf("-D %s: %w", define, err)
		}
		// As in a single run, the last word on a constant stands.
		g = slices.DeleteFunc(g, func(a axis) bool { return a.name == name })
		g = append(g, axis{name: name, values: values, swept: !slices.Equal(values, []string{text})})
	}
	if g.size() > mostRuns {
		return nil, errTooManyRuns
	}
	return g, nil
}

func (g grid) isSweep() bool { return slices.ContainsFunc(g, func(a axis) bool { return a.swept }) }

// size stops counting past mostRuns.
func (g grid) size() int {
	size := 1
	for _, a := range g {
		size = min(size*len(a.values), mostRuns+1)
	}
	return size
}

// point returns the value on each axis in the combination with that number.
func (g grid) point(number int) []string {
	values := make([]string, len(g))
	for i, a := range slices.Backward(g) {
		values[i] = a.values[number%len(a.values)]
		number /= len(a.values)
	}
	return values
}

// defines returns a point as the arguments of -D.
func (g grid) defines(point []string) (defines []string) {
	for i, a := range g {
		defines = append(defines, a.name+"="+point[i])
	}
	return defines
}

var rangeText = regex.Lazy(`^([-+]?\d+) *\.\. *([-+]?\d+)$`)

// parseValues reads a list of values, and outside TLA+, of ranges too. It may end in a comma.
func parseValues(text string, language lang.Language) ([]string, error) {
	items := splitList(text)
	if last := len(items) - 1; last > 0 && items[last] == "" {
		items = items[:last]
	}
	var values []string
	for _, item := range items {
		bounds := rangeText().FindStringSubmatch(item)
		switch {
		case item == "" && text != "":
			return nil, errors.New("a value is missing from the list")
		case bounds == nil || language == lang.TLA:
			values = append(values, item)
		default:
			numbers, err := expandRange(bounds[1], bounds[2])
			if err != nil {
				return nil, err
			}
			values = append(values, numbers...)
		}
	}
	return values, nil
}

func expandRange(from, to string) (numbers []string, err error) {
	low, lowErr := strconv.ParseInt(from, 10, 62)
	high, highErr := strconv.ParseInt(to, 10, 62)
	switch {
	case lowErr != nil || highErr != nil:
		return nil, errors.New("a bound of the range is too large")
	case low > high:
		return nil, errors.New("the range is empty")
	case high-low >= mostRuns:
		return nil, errTooManyRuns
	}
	for n := low; n <= high; n++ {
		numbers = append(numbers, strconv.FormatInt(n, 10))
	}
	return numbers, nil
}

// listToken matches a string, a bracket, a comma, or a word of TLA+ that binds names.
var listToken = regex.Lazy(`"(\\.|[^"\\])*"|<<|>>|[][(){}⟨⟩,]|\\[AE]\b|[∀∃]|\bLET\b`)

// splitList cuts text at the commas that are outside strings and brackets, and trims the pieces.
func splitList(text string) (items []string) {
	depth, start := 0, 0
scan:
	for _, at := range listToken().FindAllStringIndex(text, -1) {
		switch text[at[0]:at[1]] {
		case "(", "[", "{", "<<", "⟨":
			depth++
		case ")", "]", "}", ">>", "⟩":
			depth--
		case `\A`, `\E`, "∀", "∃", "LET":
			if depth == 0 {
				break scan // it reaches to the end, and may have commas of its own
			}
		case ",":
			if depth == 0 {
				items = append(items, strings.TrimSpace(text[start:at[0]]))
				start = at[1]
			}
		}
	}
	return append(items, strings.TrimSpace(text[start:]))
}

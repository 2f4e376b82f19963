package tla

import (
	"slices"

	"ctlk/internal/regex"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A valueTable is the ir.Values of a variable or a view.
type valueTable struct {
	value.Table
	decode func(row []int64) core.State
	of     func(core.State) value.Value
}

// noValue is the number of a view that has none.
const noValue = -1

func (t *valueTable) numberIn(state core.State) int64 {
	v := t.of(state)
	if !v.Valid() {
		return noValue
	}
	return int64(t.Add(v))
}

func (t *valueTable) Number(row []int64) int64 { return t.numberIn(t.decode(row)) }

func (t *valueTable) Format(number int64) string {
	if number == noValue {
		return "?"
	}
	return t.Values()[number].String()
}

func (t *valueTable) Changes(name string, before, after int64) []string {
	return changes(name, t.Values()[before], t.Values()[after])
}

// changes names the smallest parts in which a value differs from an earlier one.
func changes(name string, before, after value.Value) []string {
	switch {
	case value.Equal(before, after):
		return nil
	case sameDomain(before, after):
		var parts []string
		for i, result := range after.Results() {
			parts = append(parts, changes(name+selector(after.Key(i)), before.Results()[i], result)...)
		}
		return parts
	}
	whole := name + " = " + after.String()
	if brief := setChange(before, after); brief != "" && len(name+" = "+brief) < len(whole) {
		return []string{name + " = " + brief}
	}
	return []string{whole}
}

// setChange spells a set as the earlier one, which is @, with elements added and removed.
func setChange(before, after value.Value) string {
	if !isListedSet(before) || !isListedSet(after) {
		return ""
	}
	added, removed := value.Difference(after, before), value.Difference(before, after)
	switch {
	case removed.Len() == 0:
		return `@ \cup ` + added.String()
	case added.Len() == 0:
		return `@ \ ` + removed.String()
	}
	return `(@ \ ` + removed.String() + `) \cup ` + added.String()
}

func isListedSet(v value.Value) bool { return v.Kind() == value.KindSet && v.Form() == value.Listed }

func sameDomain(a, b value.Value) bool {
	return a.Kind() == value.KindFunction && b.Kind() == value.KindFunction && value.Equal(a.Domain(), b.Domain())
}

var fieldName = regex.Lazy(`^\w*[a-zA-Z]\w*$`)

// selector returns what follows a function to apply it to a key.
func selector(key value.Value) string {
	if key.Kind() == value.KindString && fieldName().MatchString(key.Text()) {
		return "." + key.Text()
	}
	return "[" + key.String() + "]"
}

func sameState(a, b core.State) bool { return slices.EqualFunc(a, b, value.Equal) }

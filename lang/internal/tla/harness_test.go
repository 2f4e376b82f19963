package tla

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/learn"
)

// moduleText wraps a body in a module.
func moduleText(name, body string) string {
	return "---- MODULE " + name + " ----\n" + body + "\n===="
}

// inMemory returns the options that read files from a map.
func inMemory(files map[string]string) Options {
	return Options{
		Read: func(path string) (*ir.Source, error) {
			text, exists := files[path]
			if !exists {
				return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
			}
			return &ir.Source{Name: path, Text: text}, nil
		},
		Decode: func(name string, r io.Reader) (*ir.Source, error) {
			text, err := io.ReadAll(r)
			return &ir.Source{Name: name, Text: string(text)}, err
		},
	}
}

// load compiles a module's body, whose first line is line 3.
func load(t testing.TB, body, config string) *ir.System {
	t.Helper()
	text := moduleText("M", "EXTENDS Integers, Sequences, FiniteSets, TLC, Knowledge\n"+body)
	system, err := Compile(&ir.Source{Name: "M.tla", Text: text}, inMemory(map[string]string{"M.cfg": config}))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return system
}

// eachMethod runs a test with the interpreter alone, and with the encoding alone.
func eachMethod(t *testing.T, test func(*testing.T, learn.Method)) {
	t.Run("listing", func(t *testing.T) { test(t, learn.Listing) })
	t.Run("encoding", func(t *testing.T) { test(t, learn.Encoding) })
}

// An outcome is what `ctlk check` would find.
type outcome struct {
	states   string
	verdicts []string // "Name=holds"
	evidence map[string]string
	warnings []string
	err      error
}

func (o outcome) String() string {
	parts := append([]string{o.states}, o.verdicts...)
	if faults, isFault := errors.AsType[ir.Diagnostics](o.err); isFault {
		parts = append(parts, "fault: "+faults[0].Headline())
	} else if o.err != nil {
		parts = append(parts, "stopped: "+o.err.Error())
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

// checkAll decides a System's specs. If the search is cut short, it has only the failures.
func checkAll(t testing.TB, system *ir.System, method learn.Method) outcome {
	t.Helper()
	o := outcome{evidence: map[string]string{}}
	record := func(c *check.Checker, result check.Result) (stop bool) {
		o.verdicts = append(o.verdicts, result.Spec.Name+"="+result.Verdict.String())
		if result.Verdict == check.Fails {
			trace, err := explain.Evidence(t.Context(), c, result)
			if err != nil {
				t.Error(err)
				return true
			}
			o.evidence[result.Spec.Name] = spell(c.System, trace)
		}
		return false
	}
	options := learn.Options{Options: check.Options{Early: record}, SpecsOnly: true, Method: method}
	c, err := learn.Open(t.Context(), system, options)
	if err != nil {
		o.err = err
		return o
	}
	o.states, o.verdicts = c.States().String(), nil
	for _, spec := range c.System.Specs {
		result, err := c.Check(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		record(c, result)
	}
	for _, warning := range c.System.Warnings {
		o.warnings = append(o.warnings, warning.Headline())
	}
	return o
}

// spell writes a trace on one line: each step's action and state, what is false at the end, and any second run.
func spell(system *ir.System, trace *explain.Trace) string {
	var words []string
	for _, step := range trace.Steps {
		words = append(words, step.Actions...)
		var values []string
		for _, v := range system.Named() {
			values = append(values, v.Type.Format(step.State[v.Index]))
		}
		words = append(words, "("+strings.Join(values, ", ")+")")
		for _, branch := range step.Branches {
			words = append(words, fmt.Sprintf("{%v %v: %s}", branch.Kind, branch.Agents, spell(system, branch.Trace)))
		}
	}
	if trace.Loop >= 0 {
		return strings.Join(append(words, fmt.Sprint("back to ", trace.Loop)), " ")
	}
	for _, fact := range trace.Last().Facts {
		if !fact.Holds {
			words = append(words, "| "+fact.Formula.String())
		}
	}
	return strings.Join(words, " ")
}

// open learns a model for any use.
func open(t testing.TB, system *ir.System, method learn.Method) *check.Checker {
	t.Helper()
	c, err := learn.Open(t.Context(), system, learn.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// ask returns the verdict on a formula that is read after the states are known, or its fault.
func ask(t testing.TB, c *check.Checker, formula string) string {
	t.Helper()
	spec, err := c.System.ParseFormula("1", formula, ir.Observational)
	if err != nil {
		return outcome{err: err}.String()
	}
	result, err := c.Check(t.Context(), spec)
	if err != nil {
		t.Fatal(formula, err)
	}
	return strings.TrimSpace(result.Verdict.String() + " " + result.Reason)
}

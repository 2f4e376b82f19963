package eval

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/resolve"
	"ctlk/lang/internal/tla/value"
)

// A fixture is a module with an interpreter.
type fixture struct {
	*testing.T
	*Interpreter
	root *resolve.Root
}

func load(t *testing.T, module, config string, others ...string) fixture {
	t.Helper()
	root, err := resolve.Text(module, config, others...)
	if err != nil {
		t.Fatal(err)
	}
	return fixture{t, New(root.Model), root}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func prelude(t *testing.T) fixture {
	return load(t, readFile(t, "Prelude.tla"), "CONSTANTS a = a b = b")
}

func (f fixture) expr(text string) *core.Expr {
	f.Helper()
	e, err := f.root.Expr(&ir.Source{Name: "formula", Text: text})
	if err != nil {
		f.Fatal(err)
	}
	return e
}

func (f fixture) compile(text string) *Compiled { return f.Compile(f.expr(text)) }

func (f fixture) constant(text string) value.Value {
	f.Helper()
	v, err := f.compile(text).Eval(nil, nil)
	if err != nil {
		f.Fatal(err)
	}
	return v
}

// table returns the fields of each line of a file, but for comments.
func table(t *testing.T, name string) (rows [][]string) {
	for line := range strings.Lines(readFile(t, name)) {
		fields := strings.Split(line, "==>")
		for i, field := range fields {
			fields[i] = strings.TrimSpace(field)
		}
		if len(fields) > 1 {
			rows = append(rows, fields)
		}
	}
	return rows
}

func TestValues(t *testing.T) {
	f := prelude(t)
	for _, row := range table(t, "values.txt") {
		got, err := f.compile(row[0]).Eval(nil, nil)
		if err != nil || got.String() != row[1] {
			t.Errorf("%s\n got %v, %v\nwant %s", row[0], got, err, row[1])
		} else if want := f.constant(row[1]); !value.Equal(got, want) || got.Hash() != want.Hash() {
			t.Errorf("%s does not equal what it prints as", row[0])
		}
	}
}

func checkFault(t *testing.T, err error, at, message string) {
	t.Helper()
	faults, _ := errors.AsType[ir.Diagnostics](err)
	if len(faults) != 1 || faults[0].Pos.Source == nil {
		t.Errorf("got %v, want a fault with %q", err, message)
	} else if pos := faults[0].Pos; !strings.Contains(faults[0].Message, message) ||
		!strings.HasPrefix(pos.Source.Text[pos.Offset:], at) {
		t.Errorf("got %v\nwant %q at %q", err, message, at)
	}
}

func TestFaults(t *testing.T) {
	f := prelude(t)
	for _, row := range table(t, "faults.txt") {
		_, err := f.compile(row[0]).Eval(nil, nil)
		checkFault(t, err, row[1], row[2])
		if f.mark() != (mark{}) || f.running {
			t.Fatalf("%s leaves the interpreter at %+v", row[0], f.mark())
		}
	}
}

// Apply has code of its own for the operators that compiled expressions do more quickly.
func TestApply(t *testing.T) {
	f := prelude(t)
	for _, text := range []string{
		"1 = 1", "1 = 2", "1 # 1", "1 # 2", `1 \in {1}`, `2 \in {1}`, `1 \notin {1}`, `{1} \subseteq {1, 2}`, `{3} \subseteq {1}`,
		"1 < 2", "2 < 2", "2 <= 2", "3 <= 2", "3 > 2", "2 > 2", "2 >= 2", "1 >= 2", "5 + 3", "5 - 3", "<<4, 5>>[2]",
		"[g |-> 1, f |-> 2]", `{1} \cup {2}`, `{1, 2} \ {2}`, "[{1} -> {2}]",
	} {
		e := f.expr(text)
		var args []value.Value
		for _, arg := range e.Args {
			v, _ := f.Compile(arg).Eval(nil, nil)
			args = append(args, v)
		}
		if got, err := f.Apply(e.Op, e.Pos, args...); err != nil || !value.Equal(got, f.constant(text)) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	pos := f.expr("Nat").Pos
	_, err := f.Apply(core.Apply, pos, value.Tuple(), value.Int(1))
	checkFault(t, err, "Nat", "1 is not in the domain of <<>>")
	_, err = f.Apply(core.Apply, pos, value.Empty, value.Int(1))
	checkFault(t, err, "Nat", "f[x] needs a function, but is given {}")
}

func TestCompileWith(t *testing.T) {
	f := prelude(t)
	image := f.expr(`{m - n : m \in {}, n \in {}}`)
	difference := f.CompileWith(image.Body(), image.Binds)
	for n := range int64(3) {
		if got, err := difference.Eval(nil, nil, value.Int(10), value.Int(n)); err != nil || got != value.Int(10-n) {
			t.Errorf("10 - %d: got %v, %v", n, got, err)
		}
	}
}

func TestAssumptions(t *testing.T) {
	if err := load(t, "ASSUME TRUE", "").CheckAssumptions(); err != nil {
		t.Error(err)
	}
	checkFault(t, load(t, "ASSUME TRUE\nASSUME FALSE", "").CheckAssumptions(), "FALSE", "this assumption is false")
	checkFault(t, load(t, "ASSUME {}", "").CheckAssumptions(), "{}", "expected a Boolean")
}

func TestPollEndsAnEvaluation(t *testing.T) {
	stop := errors.New("stop")
	for _, text := range []string{`\A n \in 1..2^30 : TRUE`, `Count(Cardinality({n \in 1..2^30 : FALSE}))`, "Permutations(1..10)"} {
		f := prelude(t)
		polls := 0
		f.Poll = func() error {
			polls++
			if polls == 3 {
				return stop
			}
			return nil
		}
		if _, err := f.compile(text).Eval(nil, nil); err != stop || f.Work()/pollInterval != 2 {
			t.Errorf("%s: got %v after %d units of work", text, err, f.Work())
		}
	}
}

func TestVariables(t *testing.T) {
	f := load(t, "VARIABLES x, y, z\nD == z' = x /\\ z", "")
	if got := Variables(f.expr("D")); !slices.Equal(got, []int{0, 2}) {
		t.Errorf("got %v", got)
	}
}

package resolve

import (
	"embed"
	"fmt"
	"iter"
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// A built-in module may use every primitive. It passes one on by declaring it
// as a constant. A constant that is no primitive is an operator that is refused.
//
//go:embed modules/*.tla
var builtInFiles embed.FS

// alwaysBuiltIn are the modules whose files hold only stand-ins for what TLC does in Java.
var alwaysBuiltIn = map[string]bool{
	"Naturals": true, "Integers": true, "Reals": true, "Sequences": true, "FiniteSets": true, "Bags": true,
	"TLC": true, "TLCExt": true, "Randomization": true, "Toolbox": true,
}

// builtInMark is in a file that only stands in for a built-in module, for the sake of editors.
const builtInMark = "built into ctlk"

// exponential are the operators whose definitions in the community's files are too slow to use.
var exponential = map[string]bool{"SetToSeq": true, "SetToSeqs": true, "kSubset": true}

// replaceStandIns does for a file with the name of a built-in module what TLC does with Java: it replaces
// the definitions that are not meant to be evaluated. An operator with an effect is often defined as TRUE.
func (r *resolver) replaceStandIns() {
	for _, m := range r.parsed {
		source := builtInSource(m.Name.Text)
		if r.builtIn[m] || source == nil {
			continue
		}
		original, _ := syntax.Parse(source) // a test parses them all
		declared := r.builtInScope(original)
		for _, u := range m.Units {
			sym := declared.own(u.Name.Text).symbol
			if sym != nil && u.Body != nil && slices.Equal(sym.params, arities(u.Params)) &&
				(exponential[sym.Text] || refusals[m.Name.Text] != "") {
				r.overrides[target{unit: u, everywhere: true}] = sym
			}
		}
	}
}

// builtInScope returns what a built-in module itself declares. It never uses what it extends, which may be a file.
func (r *resolver) builtInScope(m *syntax.Module) scope {
	if r.shared[m].table == nil {
		r.shared[m] = primitives.childIn(&context{builtIn: true})
		r.declare(m.Units, r.shared[m])
	}
	return r.shared[m]
}

var (
	// language has the operators that need no module.
	language = newOperators(scope{},
		map[string]value.Value{
			"TRUE": value.True, "FALSE": value.False,
			"BOOLEAN": value.Set(value.False, value.True), "STRING": value.AllStrings,
		},
		signature{[]int{0}, []core.Op{
			core.Not, core.Prime, core.Unchanged, core.Enabled, core.Always, core.Eventually,
			core.PowerSet, core.UnionAll, core.Domain,
		}},
		signature{[]int{0, 0}, []core.Op{
			core.And, core.Or, core.Implies, core.Equivalent, core.Compose, core.LeadsTo, core.WhilePlus,
			core.Equal, core.NotEqual, core.In, core.NotIn, core.SubsetEq,
			core.Union, core.Intersection, core.Difference, core.Product,
		}})

	primitives = newOperators(language,
		map[string]value.Value{"Nat": value.Nat, "Int": value.AllInts},
		signature{[]int{0}, []core.Op{
			core.Negate, core.Seq, core.Len, core.Head, core.Tail, core.Cardinality, core.IsFiniteSet, core.ToString,
			core.Permutations, core.Range, core.Max, core.Min, core.SetToSeq, core.Possible,
		}},
		signature{[]int{0, 0}, []core.Op{
			core.Add, core.Subtract, core.Multiply, core.Divide, core.Modulo, core.Power,
			core.Less, core.LessEq, core.Greater, core.GreaterEq, core.Interval,
			core.Concat, core.Append, core.MapsTo, core.Merge, core.Assert, core.KSubset,
			core.BitAnd, core.BitOr, core.BitXor, core.Knows, core.EveryoneKnows, core.CommonKnowledge,
		}},
		signature{[]int{0, 0, 0}, []core.Op{core.SubSeq}},
		signature{[]int{0, 1}, []core.Op{core.SelectSeq}},
		signature{[]int{0, 2}, []core.Op{core.SortSeq}},
		signature{[]int{2, 0, 0}, []core.Op{core.FoldLeft}})
)

type signature struct {
	params []int
	ops    []core.Op
}

func newOperators(outer scope, values map[string]value.Value, signatures ...signature) scope {
	s := outer.childIn(nil)
	for name, v := range values {
		s.add(literalSymbol(name, v), false)
	}
	for _, group := range signatures {
		for _, op := range group.ops {
			name := op.String()
			if op == core.Negate {
				name = "-."
			}
			apply := func(pos ir.Pos, args []*core.Expr) *core.Expr { return core.New(op, pos, args...) }
			s.add(&symbol{Word: syntax.Word{Text: name}, params: group.params, apply: apply}, false)
		}
	}
	return s
}

// primitive returns what a constant of a built-in module stands for.
func (r *resolver) primitive(u *syntax.Unit) *symbol {
	name := u.Name.Text
	found := primitives.find(name)
	if found == nil {
		return r.refusedSymbol(u, name+" is not supported: "+refusals[moduleOf(u.Name.Pos.Source)])
	}
	return &symbol{Word: u.Name, unit: u, params: found.params, apply: found.apply}
}

// refusals says, for each module, why some of its operators are refused.
var refusals = map[string]string{
	"TLC":           "a model cannot use TLC's registers, the clock, chance or the value Any",
	"TLCExt":        "a model cannot use the state of TLC's search",
	"Randomization": "a model cannot pick at random",
	"Toolbox":       "a model cannot use the Toolbox's trace explorer",
	"Reals":         "a model cannot use real numbers",
	"Json":          "a model cannot read or write files or JSON",
	"CSV":           "a model cannot read or write files",
	"IOUtils":       "a model cannot run programs, or use files or the environment",
}

const builtInPrefix = "built-in "

func moduleOf(source *ir.Source) string { return strings.TrimPrefix(source.Name, builtInPrefix) }

func builtInSource(name string) *ir.Source {
	text, err := builtInFiles.ReadFile("modules/" + name + ".tla")
	if err != nil {
		return nil
	}
	return &ir.Source{Name: builtInPrefix + name, Text: string(text)}
}

func builtInNames() iter.Seq[string] {
	files, _ := builtInFiles.ReadDir("modules") // it is embedded
	var names []string
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".tla"))
	}
	return slices.Values(names)
}

// standardModuleWith returns a built-in module that declares a name, or "".
func standardModuleWith(name string) string {
	for module := range builtInNames() {
		m, _ := syntax.Parse(builtInSource(module)) // a test parses them all
		if slices.ContainsFunc(m.Units, func(u *syntax.Unit) bool { return u.Name.Text == name && !u.Local }) {
			return module
		}
	}
	return ""
}

func isTheoremLibrary(name string) bool {
	return name == "TLAPS" || strings.HasSuffix(name, "Theorems") || strings.HasSuffix(name, "Induction")
}

// passedOn is what each theorem library extends, apart from other such libraries.
var passedOn = map[string]string{
	"NaturalsInduction":     "Integers",
	"WellFoundedInduction":  "Integers",
	"FunctionTheorems":      "Integers, Functions, FiniteSets",
	"FiniteSetTheorems":     "Integers, FiniteSets, Functions, Sequences",
	"SequenceTheorems":      "Integers, Sequences, Functions",
	"BagsTheorems":          "Integers, Bags, FiniteSets, Functions, Sequences",
	"FoldsTheorems":         "Integers, Folds, FiniteSets",
	"FiniteSetsExtTheorems": "Integers, FiniteSetsExt, FiniteSets, Functions",
	"SequencesExtTheorems":  "Integers, SequencesExt, Sequences, Functions",
}

func theoremLibrary(name string) *ir.Source {
	extends := ""
	if passedOn[name] != "" {
		extends = "EXTENDS " + passedOn[name]
	}
	return &ir.Source{Name: builtInPrefix + name, Text: fmt.Sprintf("---- MODULE %s ----\n%s\n====", name, extends)}
}

package ir

import "strings"

// A Program is the knowledge tests of a knowledge-based program. A System that has
// one has no steps of its own: it stands for its implementations.
type Program struct {
	View  View
	Tests []*Test
}

// A Test is one instance of a guard's "Knows Agent Formula".
type Test struct {
	// Truth is one of System.Choices, which no agent owns. Guards and protocols
	// mention it in place of the test, and an implementation gives it its value.
	Truth   *Var
	Agent   *Agent
	Formula *Formula // the whole test, with its Knows
	Pos     Pos
}

// A Register is a variable that an implementation adds, to keep the time or a memory.
// It starts at the least value of its type. Its name is a new word, with any indices.
type Register struct {
	Var     *Var
	Next    *Expr    // its value after each step, over the state before it
	Agents  []*Agent // who may read it
	Meaning string   // in words: "the value of x one step ago"
	// A clock counts up to the last value of its type, and then goes to Again.
	IsClock bool
	Again   int64
}

// SplitName parts a variable's name, as in "site[1].link[2]", into its indices and the text around them.
func SplitName(name string) (around, indices []string) {
	if strings.HasPrefix(name, "(") {
		return []string{name}, nil // an observed expression
	}
	for {
		before, rest, opens := strings.Cut(name, "[")
		index, after, closes := strings.Cut(rest, "]")
		if !opens || !closes {
			return append(around, name), indices
		}
		around, indices, name = append(around, before), append(indices, index), after
	}
}

// A ProgramSyntax is the Syntax of a language that has knowledge-based programs.
type ProgramSyntax interface {
	Syntax
	// Uses reports whether a word occurs in the model, so that a new variable should not have it as its name.
	Uses(word string) bool
	// Rows returns the rows that some variables form. No variable is in two.
	Rows(vars []*Var) []Row
	// Rewrite returns the model's text with conditions in place of its tests,
	// and the System that this text reads as. Its error is a Diagnostics.
	Rewrite(solution Solution) (text string, system *System, err error)
}

// A Row is two or more variables of one type, whose names differ in one index alone.
type Row struct {
	Vars    []*Var
	Element string // stands for any of them: "vote[j]"
	// These quantify a condition on Element.
	Some, All, Count func(condition string) string
}

// A Solution is an implementation of a program, as its language needs it to write it out.
// The expressions that it takes are over the state, the registers and the tests' truths.
type Solution interface {
	Memory() []Register
	// Spell returns one or more conditions that Agree with e, the shortest first.
	Spell(e *Expr) []string
	// Readable returns the variables in e, and those that the agents of its tests observe or remember.
	Readable(e *Expr) []*Var
	// Agree reports whether a candidate has the value of e in every reachable state.
	Agree(e, candidate *Expr) bool
}

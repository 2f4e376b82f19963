package ir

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
// It starts at the least value of its type.
type Register struct {
	Var     *Var
	Next    *Expr    // its value after each step, over the state before it
	Agents  []*Agent // who may read it
	Meaning string   // in words: "the value of x one step ago"
}

// A ProgramSyntax is the Syntax of a language that has knowledge-based programs.
type ProgramSyntax interface {
	Syntax
	// Uses reports whether a word occurs in the model, so that a new variable should not have it as its name.
	Uses(word string) bool
}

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

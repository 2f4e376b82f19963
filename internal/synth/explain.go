package synth

import (
	"fmt"
	"strings"

	"ctlk/internal/ir"
)

// This file says why a program has no implementation, or several.

// observation spells an entry's local state.
func (s *search) observation(e entry) string {
	agent := s.tests[e.test].Agent
	var values []string
	for _, v := range agent.Observes {
		values = append(values, v.Name+" = "+v.Type.Format(s.checker.Structure.Value(e.point, v)))
	}
	if len(values) == 0 {
		values = []string{"nothing"}
	}
	return fmt.Sprintf("%v observes %s", agent, strings.Join(values, ", "))
}

func (s *search) noImplementation() error {
	if s.unsettled == nil {
		return ir.Diagnostics{{
			Pos:     s.program.Fairness[0].Pos,
			Message: "the program has no implementation with a fair run",
		}}
	}
	test := s.tests[s.unsettled.test]
	const message = "the program has no implementation: the test `%v` cannot be settled where %s; " +
		"whether it is taken as true or as false there, the runs that follow contradict a test"
	return ir.Diagnostics{{Pos: test.Pos, Message: fmt.Sprintf(message, test.Formula, s.observation(*s.unsettled))}}
}

// difference names a local state that the first two implementations both reach, and at which a test differs.
func (s *search) difference() string {
	structure, anywhere := s.checker.Structure, s.checker.Manager.Const(true)
	agreed := make([]table, len(s.tests))
	for i := range agreed {
		first, second := structure.States(s.found[0][i]), structure.States(s.found[1][i])
		agreed[i] = table{first.And(second), first.Or(second).Not()}
	}
	both := structure.Given(s.inputs(agreed, anywhere), anywhere, true).Forward(structure.Init, anywhere)
	e := s.openEntries(agreed, both, 1)[0]
	test, truth := s.tests[e.test], structure.States(s.found[0][e.test]).Eval(e.point)
	const message = "Where %s, the test `%v` on line %d is %t in implementation 1 and %t in implementation 2. " +
		"Each is borne out by the runs that follow from it."
	return fmt.Sprintf(message, s.observation(e), test.Formula, test.Pos.Line(), truth, !truth)
}

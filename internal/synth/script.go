package synth

import (
	"context"
	"fmt"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// Script returns the only or the chosen implementation as an ordinary model, in the program's
// own words. It reads that back, and returns an error unless the specs have the same verdicts there.
func (f *Family) Script(ctx context.Context) (text string, err error) {
	checker, err := f.Checker(ctx)
	if err != nil {
		return "", err
	}
	solution, err := f.solution(ctx)
	if err != nil {
		return "", err
	}
	var written *ir.System
	err = checker.Run(ctx, "script", func() {
		text, written, err = f.model.Syntax.(ir.ProgramSyntax).Rewrite(solution)
		if err != nil {
			bdd.Stop(err)
		}
	})
	if err != nil {
		return "", err
	}
	return text, f.compare(ctx, written)
}

// compare guards against the one thing that a script cannot say. With actions it may
// always idle, and such a step neither counts on its clock nor reaches its memory.
func (f *Family) compare(ctx context.Context, written *ir.System) error {
	checker, err := check.Open(ctx, written, f.options)
	if err != nil {
		return fmt.Errorf("the script was not checked, and so is not written: %v", err)
	}
	for _, spec := range f.model.Specs {
		same, err := written.ParseFormula(spec.Name, spec.Formula.String(), spec.View)
		if err != nil {
			return err
		}
		want, err := f.Check(ctx, spec)
		if err != nil {
			return err
		}
		got, err := checker.Check(ctx, same)
		if err != nil {
			return err
		}
		if got.Verdict != want.Verdict && got.Verdict != check.Undecided && want.Verdict != check.Undecided {
			const reason = "no script is written, since spec %s %v in the program but %v in the script: a script " +
				"with actions cannot count the steps in which it idles; write the program with transitions"
			return fmt.Errorf(reason, spec.Name, want.Verdict, got.Verdict)
		}
	}
	return context.Cause(ctx)
}

package enginetest

import (
	"slices"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explicit"
	"ctlk/internal/ir"
)

// compareVacuous requires that a spec needs each implication that it is warned about, but not its conclusion.
func compareVacuous(t *testing.T, result check.Result, frame *explicit.Frame) {
	for _, premise := range result.Vacuous {
		var with func(f, stand *ir.Formula) *ir.Formula
		with = func(f, stand *ir.Formula) *ir.Formula {
			if f.Op == ir.Implies && f.Args[0] == premise {
				return stand
			}
			changed := *f
			changed.Args = nil
			for _, arg := range f.Args {
				changed.Args = append(changed.Args, with(arg, stand))
			}
			return &changed
		}
		if !frame.Holds(with(result.Spec.Formula, check.Derive(ir.Not, premise))) {
			t.Errorf("spec %s needs what follows from %v", result.Spec.Name, premise)
		}
		if frame.Holds(with(result.Spec.Formula, check.Derive(ir.Or))) {
			t.Errorf("spec %s does not rest on %v", result.Spec.Name, premise)
		}
	}
}

// compareIdlePremises requires a warning about AG (f => True) just when f is never true.
func compareIdlePremises(t *testing.T, checker *check.Checker, model *explicit.Model) {
	frame := model.FrameFor(check.Derive(ir.And), ir.Observational)
	for _, spec := range model.System.Specs[:min(3, len(model.System.Specs))] {
		always, warned := check.Derive(ir.AG, check.Derive(ir.Implies, spec.Formula, check.Derive(ir.And))), false
		err := checker.Run(t.Context(), "vacuity", func() {
			warned = slices.Contains(checker.VacuousPremises(&ir.Spec{Formula: always}), spec.Formula)
		})
		if never := !slices.Contains(frame.Truth(spec.Formula), true); err != nil || warned != never {
			t.Errorf("as a premise, spec %s is called idle: %v, want %v; %v", spec.Name, warned, never, err)
		}
	}
}

func TestVacuity(t *testing.T) {
	system := mustLoad(t, counter)
	checker := mustOpen(t, system)
	for formula, want := range map[string]string{
		`AG (n == 3 => flag[1])`:                     "n == 3",
		`n == 1 => flag[1]`:                          "n == 1",
		`(AX n == 0) => flag[1]`:                     "AX n == 0",
		`AX (n == 0 => flag[1])`:                     "n == 0",
		`Knows A (flag[0] => flag[1])`:               "flag[0]",
		`G (F n == 3 => flag[1])`:                    "F n == 3",
		`AG (n == 1 => (n == 2 => flag[1]))`:         "n == 2",
		`AG Forall i : {1..2} (flag[i] => n == 0)`:   "flag[1]",
		`AG (n == 1 => flag[0])`:                     "",
		`AG Forall i : {0..2} (flag[i] => n > 0)`:    "",
		`AG Forall i, j : {0..2} (i > 5 => flag[j])`: "",
		`AG (n < 3 \/ (n == 3 => flag[1]))`:          "",
		`AG neg ((n == 3 => flag[1]) /\ flag[2])`:    "",
	} {
		result := mustCheck(t, checker, mustParse(t, system, formula, ir.Observational))
		got := ""
		for _, premise := range result.Vacuous {
			got += premise.String()
		}
		if result.Verdict != check.Holds || got != want {
			t.Errorf("%s %v, with the vacuous premise %q; want %q", formula, result.Verdict, got, want)
		}
	}
}

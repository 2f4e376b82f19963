package lang

import (
	"fmt"
	"slices"
	"strconv"

	"ctlk/internal/ir"
)

// chooseSpecs leaves in a system the specs that the options ask for.
func chooseSpecs(system *ir.System, options Options) error {
	if len(options.Formulas) > 0 {
		system.Specs = nil
	}
	for i, text := range options.Formulas {
		spec, err := system.ParseFormula(strconv.Itoa(i+1), text, ir.Observational)
		if err != nil {
			return err
		}
		system.Specs = append(system.Specs, spec)
	}
	if options.View != "" {
		view, err := ir.ParseView(options.View)
		if err != nil {
			return ir.Errorf("%v", err)
		}
		for _, spec := range system.Specs {
			spec.View = view
		}
	}
	if len(options.Specs) > 0 {
		if err := keepNamed(system, options.Specs); err != nil {
			return err
		}
	}
	warnOfSharedNames(system)
	return nil
}

func keepNamed(system *ir.System, wanted []string) error {
	var names []string
	for _, spec := range system.Specs {
		names = append(names, spec.Name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return ir.Unknown("spec", name, names)
		}
	}
	system.Specs = slices.DeleteFunc(system.Specs, func(spec *ir.Spec) bool { return !slices.Contains(wanted, spec.Name) })
	return nil
}

// warnOfSharedNames warns once for each name, at its second use.
func warnOfSharedNames(system *ir.System) {
	uses := map[string][]*ir.Spec{}
	for _, spec := range system.Specs {
		uses[spec.Name] = append(uses[spec.Name], spec)
		if same := uses[spec.Name]; len(same) == 2 {
			message := fmt.Sprintf("the spec on line %d is also named %s", same[0].Pos.Line(), spec.Name)
			system.Warnings = append(system.Warnings, ir.Diagnostic{Pos: spec.Pos, Message: message})
		}
	}
}

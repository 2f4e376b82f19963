package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/internal/ir"
	"ctlk/lang"
)

// modelFlags say which model to read, and which specs to take from it.
type modelFlags struct {
	defines, specs, formulas []string
	view                     string
}

func (m *modelFlags) addTo(command *cobra.Command) {
	command.Flags().StringArrayVarP(&m.defines, "define", "D", nil, "set a constant, as `NAME=VALUE`; may repeat")
	command.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return []string{"mck", "ispl"}, cobra.ShellCompDirectiveFilterFileExt
	}
}

func (m *modelFlags) addFormulas(command *cobra.Command, usage string) {
	command.Flags().StringArrayVarP(&m.formulas, "formula", "f", nil, usage)
	command.Flags().StringVar(&m.view, "view", "", "what agents remember: `obs|clk|spr` (default: each spec's own, and obs for -f)")
	m.complete(command, "view", func(*ir.System) []string { return []string{"obs", "clk", "spr"} })
}

func (m *modelFlags) addSpecs(command *cobra.Command, usage string) {
	command.Flags().StringArrayVar(&m.specs, "spec", nil, usage)
	m.complete(command, "spec", specNames)
}

// complete has the shell offer values for a flag, from the model if it has been named.
func (m *modelFlags) complete(command *cobra.Command, flag string, values func(*ir.System) []string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		system := &ir.System{}
		if len(args) > 0 && args[0] != "-" {
			if read, err := m.read(args[0]); err == nil {
				system = read
			}
		}
		return values(system), cobra.ShellCompDirectiveNoFileComp
	}))
}

func specNames(system *ir.System) (names []string) {
	for _, spec := range system.Specs {
		names = append(names, spec.Name)
	}
	return names
}

func agentNames(system *ir.System) []string { return ir.Names(system.Agents) }

// sourceName is what reports call the model at a path.
func sourceName(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

func (m *modelFlags) read(path string) (*ir.System, error) {
	constants := map[string]string{}
	for _, define := range m.defines {
		name, value, ok := strings.Cut(define, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("-D %s: write a constant as NAME=VALUE", define)
		}
		constants[strings.TrimSpace(name)] = strings.TrimSpace(value)
	}
	if path == "-" {
		return lang.Reader(sourceName(path), os.Stdin, constants)
	}
	return lang.File(path, constants)
}

func (m *modelFlags) chosenView() (ir.View, error) {
	if m.view == "" {
		return ir.Observational, nil
	}
	return ir.ParseView(m.view)
}

// load reads the model, and leaves in it just the specs that the flags ask for.
func (m *modelFlags) load(path string) (*ir.System, error) {
	view, err := m.chosenView()
	if err != nil {
		return nil, err
	}
	system, err := m.read(path)
	if err != nil {
		return nil, err
	}
	if len(m.formulas) > 0 {
		system.Specs = make([]*ir.Spec, len(m.formulas))
	}
	for i, text := range m.formulas {
		if system.Specs[i], err = lang.Formula(system, strconv.Itoa(i+1), text, view); err != nil {
			return nil, err
		}
	}
	if m.view != "" {
		for _, spec := range system.Specs {
			spec.View = view
		}
	}
	if len(m.specs) == 0 {
		return system, nil
	}
	names := specNames(system)
	for _, name := range m.specs {
		if !slices.Contains(names, name) {
			return nil, unknown("spec", name, names)
		}
	}
	system.Specs = slices.DeleteFunc(system.Specs, func(s *ir.Spec) bool { return !slices.Contains(m.specs, s.Name) })
	return system, nil
}

func findAgent(system *ir.System, name string) (*ir.Agent, error) {
	names := agentNames(system)
	if i := slices.Index(names, strings.ReplaceAll(name, " ", "")); i >= 0 {
		return system.Agents[i], nil
	}
	return nil, unknown("agent", name, names)
}

func unknown(kind, name string, known []string) error {
	const mostListed = 12
	advice := ir.Suggest(name, slices.Values(known))
	if len(known) > mostListed {
		known = append(known[:mostListed:mostListed], "...")
	}
	if advice == "" && len(known) > 0 {
		advice = "; it has " + strings.Join(known, ", ")
	}
	return fmt.Errorf("the model has no %s %s%s", kind, name, advice)
}

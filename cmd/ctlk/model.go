package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/kripke"
	"ctlk/lang"
)

// modelFlags say which model to read, and which specs to take from it.
type modelFlags struct {
	defines, specs, formulas []string
	view                     string
	config                   string
	include                  []string
	noDeadlock               bool
	implementation           ordinal
	strategies               strategies
	// text is the model's, if it has been read already: a pipe can be read only once.
	text []byte
}

func (m *modelFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&m.defines, "define", "D", nil, "set a constant, as `NAME=VALUE`; may repeat")
	flags.Var(&m.implementation, "implementation", "use only implementation `K` of a knowledge-based program")
	flags.Var(&m.strategies, "strategies",
		"what a strategy may depend on, as `full|uniform`: the whole state, or what its agent observes")
	completeWords(command, "strategies", "full", "uniform")
	flags.StringVar(&m.config, "config", "", "the configuration `FILE` of a TLA+ module (default: its own .cfg)")
	flags.StringArrayVarP(&m.include, "include", "I", nil, "also seek TLA+ modules in this `DIR_OR_JAR`; may repeat")
	flags.BoolVar(&m.noDeadlock, "no-deadlock", false, "do not check a TLA+ module for deadlock")
	cobra.CheckErr(command.MarkFlagFilename("config", "cfg"))
	command.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return []string{"mck", "ispl", "tla"}, cobra.ShellCompDirectiveFilterFileExt
	}
}

func (m *modelFlags) addFormulas(command *cobra.Command, usage string) {
	command.Flags().StringArrayVarP(&m.formulas, "formula", "f", nil, usage)
	command.Flags().StringVar(&m.view, "view", "",
		"what agents remember: `obs|clk|spr` (default: each spec's own, and obs for -f)")
	completeWords(command, "view", "obs", "clk", "spr")
}

func (m *modelFlags) addSpecs(command *cobra.Command, usage string) {
	command.Flags().StringArrayVar(&m.specs, "spec", nil, usage)
	m.completeFromModel(command, "spec", specNames)
}

func completeWords(command *cobra.Command, flag string, words ...string) {
	offer := cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, offer))
}

// completeFromModel has the shell offer values for a flag, if a model has been named.
func (m *modelFlags) completeFromModel(command *cobra.Command, flag string, values func(*lang.Model) []string) {
	offer := func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 || args[0] == "-" {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		whole := *m
		whole.specs = nil
		model, err := whole.read(args[0])
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return values(model), cobra.ShellCompDirectiveNoFileComp
	}
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, offer))
}

func specNames(model *lang.Model) (names []string) {
	for _, spec := range model.Specs() {
		names = append(names, spec.Name)
	}
	return names
}

func modelAgents(model *lang.Model) (names []string) {
	for _, agent := range model.Agents() {
		names = append(names, agent.Name)
	}
	return names
}

// sourceName is what reports call the model at a path.
func sourceName(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

func splitDefine(define string) (name, value string, err error) {
	name, value, found := strings.Cut(define, "=")
	if !found || name == "" {
		return "", "", fmt.Errorf("-D %s: write a constant as NAME=VALUE", define)
	}
	return strings.TrimSpace(name), strings.TrimSpace(value), nil
}

func (m *modelFlags) langOptions() (lang.Options, error) {
	options := lang.Options{
		Constants: map[string]string{},
		Formulas:  m.formulas, Specs: m.specs, View: m.view,
		Config: m.config, Include: m.include, NoDeadlock: m.noDeadlock,
	}
	for _, define := range m.defines {
		name, value, err := splitDefine(define)
		if err != nil {
			return options, err
		}
		options.Constants[name] = value
	}
	return options, nil
}

func (m *modelFlags) kripkeOptions(maxMemory int64) kripke.Options {
	return kripke.Options{
		MaxMemory:         maxMemory,
		Implementation:    int(m.implementation),
		UniformStrategies: m.strategies.uniform,
	}
}

// read reads the model, with just the specs that the flags ask for.
func (m *modelFlags) read(path string) (*lang.Model, error) {
	options, err := m.langOptions()
	switch {
	case err != nil:
		return nil, err
	case m.text != nil:
		return lang.Read(sourceName(path), bytes.NewReader(m.text), options)
	case path == "-":
		return lang.Read(sourceName(path), os.Stdin, options)
	}
	return lang.Load(path, options)
}

// structure reads the model, and gives it what is left of the job's memory.
func (m *modelFlags) structure(j *job, path string) (*kripke.Structure, error) {
	model, err := m.read(path)
	if err != nil {
		return nil, err
	}
	structure := kripke.New(model, m.kripkeOptions(j.memoryForStates()))
	j.structure.Store(structure)
	return structure, nil
}

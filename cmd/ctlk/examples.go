package main

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"ctlk/examples"
	"ctlk/internal/ir"
)

func examplesCommand() *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:       "examples [NAME]",
		Short:     "List the bundled models, or write one out",
		Example:   "  ctlk examples\n  ctlk examples tpc.mck -o tpc.mck\n  ctlk examples acp_nb | ctlk check - -D N=3",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: exampleFiles(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listExamples()
			}
			for _, name := range exampleFiles() {
				if args[0] == name || args[0]+path.Ext(name) == name && path.Ext(name) != ".cfg" {
					return writeExample(output, examples.Text(name))
				}
			}
			advice := ir.Suggest(args[0], slices.Values(exampleFiles()))
			return fmt.Errorf("there is no example %s%s\nRun 'ctlk examples' for the list", args[0], advice)
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "write the example to this `FILE`")
	return command
}

func exampleFiles() []string { return append(examples.Names(), examples.Modules()...) }

// writeExample spares a file that has other text, which may be the user's edits of the example.
func writeExample(output, text string) error {
	if info, err := os.Stat(output); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !isStream(output) {
		if old, _ := os.ReadFile(output); string(old) != text {
			return fmt.Errorf("%s already exists; remove it, or choose another name", output)
		}
	}
	return writeOutput(output, []byte(text))
}

// listExamples describes each by its first line.
func listExamples() error {
	table := tabwriter.NewWriter(stdout, 0, 0, 2, ' ', 0)
	for _, name := range exampleFiles() {
		title, _, _ := strings.Cut(examples.Text(name), "\n")
		fmt.Fprintf(table, "%s\t%s\n", name, strings.TrimLeft(title, `-\* `))
	}
	return table.Flush()
}

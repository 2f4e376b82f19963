package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"ctlk/ctlk"
	"ctlk/internal/safe"
)

type whenFlags struct {
	modelFlags
	limits      limitFlags
	agent, view string
	json        bool
}

func whenCommand() *cobra.Command {
	var f whenFlags
	command := &cobra.Command{
		Use:   "when FILE --agent AGENT FORMULA",
		Short: "Say exactly when an agent knows a formula",
		Long: "Print the condition under which an agent knows a formula, over only what it observes,\n" +
			"and with --view what it remembers. The condition is exact in every reachable state.",
		Example: "  ctlk when acp_sb.mck --agent 'Participant[1]' allYes\n" +
			"  ctlk when tpc.mck --agent P1 --view clk 'crashed == Coordinator'",
		Args: expectArgs("a model file", "a formula"),
		RunE: func(_ *cobra.Command, args []string) error { return f.when(args[0], args[1]) },
	}
	f.addTo(command)
	f.limits.addTo(command)
	command.Flags().StringVar(&f.agent, "agent", "", "the `AGENT` that is to know")
	command.Flags().StringVar(&f.view, "view", "obs", "what agents remember: `obs|clk|spr`")
	command.Flags().BoolVar(&f.json, "json", false, "write the answer as JSON")
	cobra.CheckErr(command.MarkFlagRequired("agent"))
	f.completeFromModel(command, "agent", modelAgents)
	completeWords(command, "view", "obs", "clk", "spr")
	return command
}

func (f *whenFlags) when(path, formula string) error {
	// A mistake in the formula is then found before the states are.
	f.formulas = []string{formula}
	var knowledge *ctlk.Knowledge
	err := f.limits.run(func(j *job) error {
		structure, err := f.structure(j, path)
		if err != nil {
			return err
		}
		knowledge, err = ctlk.New(structure).When(j.ctx, f.agent, formula, ctlk.View(f.view))
		return stopped(err)
	})
	if err != nil {
		return err
	}
	if f.json {
		return safe.WriteJSON(stdout, struct {
			File string `json:"file"`
			*ctlk.Knowledge
		}{sourceName(path), knowledge})
	}
	fmt.Fprintln(stdout, safe.Line(knowledge.Condition))
	writeRecall(knowledge.Recall, "")
	return nil
}

// writeRecall explains the names in some conditions that the model does not have.
func writeRecall(recall ctlk.Recall, indentation string) {
	label := "where"
	for _, register := range recall.Memory {
		fmt.Fprintln(stdout, safe.Line(fmt.Sprintf("%s%5s %s is %s", indentation, label, register.Name, register.Meaning)))
		label = ""
	}
	if recall.KnownUntil > 0 {
		const note = "%sThis is known only before time %d, since no finite memory was found that suffices for ever.\n"
		fmt.Fprintf(stdout, note, indentation, recall.KnownUntil)
	}
}

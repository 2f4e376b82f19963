package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"ctlk/internal/cover"
	"ctlk/internal/report"
)

func whenCommand() *cobra.Command {
	var (
		model  modelFlags
		limits limitFlags
		name   string
		asJSON bool
	)
	command := &cobra.Command{
		Use:   "when FILE --agent AGENT FORMULA",
		Short: "Say exactly when an agent knows a formula",
		Long: "Print the condition under which an agent knows a formula, over only the variables\n" +
			"that it observes. The condition is exact in every reachable state.",
		Example: "  ctlk when acp_sb.mck --agent 'Participant[1]' allYes",
		Args:    expectArgs("a model file", "a formula"),
		RunE: func(_ *cobra.Command, args []string) error {
			model.formulas = args[1:]
			answer := report.Condition{File: sourceName(args[0])}
			err := limits.run(func(j *job) error {
				system, err := model.load(args[0])
				if err != nil {
					return err
				}
				agent, err := findAgent(system, name)
				if err != nil {
					return err
				}
				checker, err := j.open(system)
				if err != nil {
					return err
				}
				answer.Agent, answer.Formula = agent.Name, system.Specs[0].Formula.String()
				answer.Condition, err = cover.When(j.ctx, checker, agent, system.Specs[0])
				return stopped(err)
			})
			switch {
			case err != nil:
			case asJSON:
				err = answer.WriteJSON(stdout)
			default:
				_, err = fmt.Fprintln(stdout, answer.Condition)
			}
			return err
		},
	}
	model.addTo(command)
	limits.addTo(command)
	command.Flags().StringVar(&name, "agent", "", "the `AGENT` that is to know")
	command.Flags().BoolVar(&asJSON, "json", false, "write the answer as JSON")
	cobra.CheckErr(command.MarkFlagRequired("agent"))
	model.complete(command, "agent", agentNames)
	return command
}

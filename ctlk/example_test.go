package ctlk_test

import (
	"context"
	"fmt"
	"log"

	"ctlk/ctlk"
)

func Example() {
	ctx := context.Background()
	model, err := ctlk.Load("../examples/acp_sb.mck", ctlk.Options{Constants: map[string]string{"N": "1"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Check(ctx, "AG (coordinator.decision == commit => Knows Participant[1] coordinator.alive)", ctlk.Observational)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)
	trace, err := result.Evidence(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range trace.Steps[1:] {
		fmt.Println(step.Actions)
		for _, branch := range step.Branches {
			other := branch.Trace.Steps[len(branch.Trace.Steps)-1]
			fmt.Println(branch.Agents, "cannot rule out coordinator.alive =", other.State["coordinator.alive"])
		}
	}
	// Output:
	// fails
	// [request(1)]
	// [sendVote(1)]
	// [getVote(1)]
	// [makeDecision]
	// [Participant[1]] cannot rule out coordinator.alive = False
}

func ExampleModel_CheckSpec() {
	model, err := ctlk.Parse("coin", `
		heads : Bool
		agent Watcher observes (heads)
		agent Listener
		spec_obs = "Sees" heads => Knows Watcher heads
		spec_obs = "Hears" heads => Knows Listener heads`, ctlk.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range model.Specs() {
		result, err := model.CheckSpec(context.Background(), name)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(name, result.Verdict)
	}
	// Output:
	// Sees holds
	// Hears fails
}

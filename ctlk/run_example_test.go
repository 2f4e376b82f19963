package ctlk_test

import (
	"context"
	"fmt"
	"log"

	"ctlk/ctlk"
)

func orExit[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleRun() {
	const script = `
		heads, shown, seen : Bool
		init_cond = neg shown /\ neg seen
		agent A observes (shown, seen)
		action Show when neg shown -> begin shown := True; seen := heads end`
	ctx := context.Background()
	model := orExit(ctlk.Parse("coin.mck", script, ctlk.Options{}))

	run := orExit(model.Start(ctx))
	starts := orExit(run.Moves(ctx, ctlk.MoveOptions{Where: "heads", Limit: 10}))
	run = orExit(run.Extend(ctx, starts.Steps[0]))
	belief := orExit(run.Belief(ctx, "A", ctlk.Observational, 10))
	fmt.Println("A thinks possible:", belief.Others[0].Changes)

	show := orExit(run.Moves(ctx, ctlk.MoveOptions{Action: "Show", Limit: 10})).Steps[0]
	run = orExit(run.Extend(ctx, show))
	fmt.Println(show.Actions, show.Changes)
	fmt.Println(orExit(run.Truth(ctx, "Knows A heads", ctlk.Observational)))
	// Output:
	// A thinks possible: [heads = False]
	// [Show] [shown = True seen = True]
	// [false true]
}

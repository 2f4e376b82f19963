package kripke_test

import (
	"context"
	"fmt"
	"log"

	"ctlk/kripke"
	"ctlk/lang"
)

// must keeps the example short.
func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	ctx := context.Background()
	model := must(lang.Parse("message.mck", `
		sent, received : Bool
		init_cond = neg sent /\ neg received
		agent Sender observes (sent)
		action Send when neg sent -> sent := True
		action Deliver when sent -> received := True`, lang.Options{}))
	structure := kripke.New(model, kripke.Options{})

	reachable := must(structure.Reachable(ctx))
	fmt.Println(reachable.Count(), "states")

	start := must(must(structure.Initial(ctx)).Page(ctx, 0, 1))[0]
	for next, err := range must(structure.Successors(ctx, start)).All(ctx) {
		if err != nil {
			log.Fatal(err)
		}
		if next.Equal(start) {
			continue
		}
		fmt.Println(must(structure.Actions(ctx, start, next)), "leads to", next)
		for _, other := range must(must(structure.Indistinguishable(ctx, next, "Sender")).Page(ctx, 0, 10)) {
			fmt.Println("  Sender thinks possible: received =", other.Values()["received"])
		}
	}
	// Output:
	// 3 states
	// [Send] leads to sent = True, received = False
	//   Sender thinks possible: received = False
	//   Sender thinks possible: received = True
}

package check

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/internal/order"
	"ctlk/internal/symbolic"
)

// A Method is one way to find the reachable states.
type Method struct {
	Search Search
	Order  order.Heuristic
}

// A Search is how a Method goes from state to state.
type Search uint8

const (
	// Saturating uses relations over all states, in whatever sequence keeps the diagrams small.
	Saturating Search = iota
	// InLayers uses them breadth first, and so meets the nearest failure first.
	InLayers
	// Lazily goes breadth first, with relations over just the states that it meets.
	Lazily
	// Listing goes through the states one by one.
	Listing
)

// An entry is a Method's place in the race. The less often a method wins, the later it
// starts and the more its work counts, so that the others seldom slow the first one down.
type entry struct {
	Method
	delay  int64
	trial  int64   // work that counts only once, unless many states are known already
	weight float64 // of the rest, until the standings say otherwise
}

// headStart is the work that the first entrant may do for nothing, if it saturates.
const headStart = 2_000_000

// A short listing is quick for its work, since it fits the caches, and it makes the specs cheaper too.
// A longer one keeps the discount while it is far ahead.
const (
	listingDiscount = 0.2
	shortListing    = 8_000_000 // work
)

// Work is in steps on nodes, of which a core takes some 20 million a second.
var entries = []entry{
	{Method: Method{Saturating, order.Likeliest}, weight: 1},
	{Method: Method{Listing, order.ChoicesFirst}, delay: 20_000, weight: listingDiscount},
	{Method: Method{Lazily, order.ChoicesFirst}, delay: 200_000, trial: 100_000, weight: 8},
	{Method: Method{Saturating, order.ByLastIndex}, delay: 400_000, weight: 3},
	{Method: Method{Saturating, order.ChoicesFirst}, delay: 700_000, weight: 6},
	{Method: Method{InLayers, order.Likeliest}, delay: 1_000_000, weight: 8},
	{Method: Method{Saturating, order.Reversed}, delay: 1_500_000, weight: 3},
	{Method: Method{Saturating, order.ByFirstIndex}, delay: 2_000_000, weight: 6},
	{Method: Method{Saturating, order.Declared}, delay: 2_000_000, weight: 8},
}

// fieldFor gives the listing a head start on a synchronous step with a long text. That is
// mostly a generated game, and merely to translate it into diagrams takes as long.
func fieldFor(system *ir.System) []entry {
	const workPerExpression, longest = 20, 150_000
	field := slices.Clone(entries)
	if len(system.Events) != 1 {
		return field
	}
	translation := min(longest, workPerExpression*int64(system.Events[0].Expressions()))
	for i, e := range field {
		if e.Search == Listing {
			field[i].delay /= 4
		} else {
			field[i].delay += translation
		}
	}
	return field
}

// repeats reports whether an earlier entry does just the same.
func (e entry) repeats(earlier []entry, plan *symbolic.Plan) bool {
	return slices.ContainsFunc(earlier, func(other entry) bool {
		return other.Search == e.Search && plan.SameOrder(other.Order, e.Order)
	})
}

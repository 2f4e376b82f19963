package check

import "slices"

// A Favourite is the method that found the states of a System, and the work that this took.
type Favourite struct {
	Method
	work int64
}

// Favourite returns what a race for a similar System should try first, or nil.
// A quick race says little, and only an order of variables stays good as the states grow.
func (c *Checker) Favourite() *Favourite {
	const leastWork = 500_000
	if c.favourite.Search != Saturating || c.favourite.work < leastWork {
		return nil
	}
	return new(c.favourite)
}

// leading returns a field in which the favourite runs alone, for a few times the work that it took before.
func (f *Favourite) leading(field []entry) []entry {
	const margin = 3
	rest := slices.DeleteFunc(slices.Clone(field), func(e entry) bool { return e.Method == f.Method })
	for i := range rest {
		rest[i].delay += margin * f.work
	}
	return append([]entry{{Method: f.Method, weight: 1}}, rest...)
}

package circuit

import "slices"

// Any returns the disjunction of the wires. Generated models spell out each product of a long sum,
// so it takes the factors that they share outside.
func (c *Circuit) Any(wires ...Wire) Wire {
	const fewToFactor, maxDepth = 4, 6
	if len(wires) <= fewToFactor {
		base := len(c.stack)
		for _, w := range wires {
			c.stack = append(c.stack, w.literal^1)
		}
		return Wire{c, c.popAnd(base) ^ 1}
	}
	products := make([]product, len(wires))
	for i, w := range wires {
		products[i].factors = []literal{w.literal}
		if w.literal&1 == 0 && c.gates[w.literal.gate()].kind == and {
			products[i].factors = slices.Clone(c.argsOf(w.literal.gate()))
		}
	}
	return Wire{c, c.sum(products, maxDepth)}
}

type product struct {
	factors []literal
	common  literal // the factor that most products have, or no if no other has any of them
}

// sum reorders the products, and changes their factors.
func (c *Circuit) sum(products []product, depth int) literal {
	c.findCommon(products, depth > 0)
	slices.SortFunc(products, func(a, b product) int { return int(a.common - b.common) })
	base := len(c.stack)
	for len(products) > 0 {
		count := 1
		for products[0].common != no && count < len(products) && products[count].common == products[0].common {
			count++
		}
		term := c.group(products[:count], depth)
		c.stack, products = append(c.stack, term^1), products[count:]
	}
	return c.popAnd(base) ^ 1
}

// group returns the sum of products that have the same common factor.
func (c *Circuit) group(products []product, depth int) literal {
	base, common := len(c.stack), products[0].common
	if len(products) == 1 {
		c.stack = append(c.stack, products[0].factors...)
		return c.popAnd(base)
	}
	for i, p := range products {
		products[i].factors = slices.DeleteFunc(p.factors, func(l literal) bool { return l == common })
	}
	rest := c.sum(products, depth-1)
	c.stack = append(c.stack, common, rest)
	return c.popAnd(base)
}

func (c *Circuit) findCommon(products []product, wanted bool) {
	if len(c.counts) < 2*len(c.gates) {
		c.counts = make([]int32, 4*len(c.gates))
	}
	for _, p := range products {
		c.steps += int64(len(p.factors))
		for _, l := range p.factors {
			c.counts[l]++
		}
	}
	for i, p := range products {
		products[i].common = no
		most := int32(1)
		for _, l := range p.factors {
			if wanted && c.counts[l] > most {
				products[i].common, most = l, c.counts[l]
			}
		}
	}
	for _, p := range products {
		for _, l := range p.factors {
			c.counts[l] = 0
		}
	}
}

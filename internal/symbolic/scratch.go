package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// A Shadow is spare bits that can hold a second point. No step changes them.
type Shadow struct {
	Bits []bdd.Bit
	Same bdd.Func // the shadow equals the point itself
}

// Shadow returns the nth shadow of the graph's points. Bits are never freed, so
// all searches share them, and none may keep a set that mentions them.
func (g *Graph) Shadow(nth int) Shadow {
	s, m := g.structure, g.structure.m
	for len(s.shadows) <= nth {
		s.shadows = append(s.shadows, map[bdd.Bit]bdd.Bit{})
	}
	twins := s.shadows[nth]
	lacking := slices.DeleteFunc(slices.Clone(g.bits), func(b bdd.Bit) bool {
		_, has := twins[b]
		return has
	})
	if len(lacking) > 0 {
		for i, twin := range m.AddTwins(lacking) {
			twins[lacking[i]] = twin
		}
	}
	var shadow Shadow
	shadow.Same = m.All(funcsOf(g.bits, func(b bdd.Bit) bdd.Func {
		shadow.Bits = append(shadow.Bits, twins[b])
		return m.Current(b).Iff(m.Current(twins[b]))
	})...)
	return shadow
}

// Flags returns n spare bits, which are shared as shadows are.
func (g *Graph) Flags(n int) []bdd.Bit {
	s := g.structure
	for len(s.flags) < n {
		s.flags = append(s.flags, s.m.AppendBlock(1)...)
	}
	return s.flags[:n:n]
}

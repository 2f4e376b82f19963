package resolve

import "strings"

// The short identifiers in the standard modules of TLC, and in those that each instantiates.
// They matter for strings such as "a" and "b".
const (
	inNaturals   = "a b n "
	inSequences  = "S n s t i e m F " + inNaturals
	inFiniteSets = "S seq s n T x " + inNaturals + inSequences
	inTLC        = "out val v n i d e x f g S w s p j a b " + inSequences + inFiniteSets
)

var standardWords = map[string]string{
	"Naturals": inNaturals, "Sequences": inSequences, "FiniteSets": inFiniteSets, "TLC": inTLC,
	"Bags": "B n S e d f x y i r s F",
}

// orderStrings gives strings and model values the order that they have in TLC, which is that in
// which it meets their texts: the configuration's values, every identifier, then string literals.
func (r *resolver) orderStrings(s settings) {
	declare := func(texts []string) {
		for _, text := range texts {
			r.model.Names.Declare(text)
		}
	}
	declare(s.texts())
	for _, m := range r.parsed {
		if r.builtIn[m] {
			declare(strings.Fields(standardWords[m.Name.Text]))
		} else {
			declare(m.Words)
		}
	}
	declare(strings.Fields(inTLC)) // TLC reads that module in any case
	for _, m := range r.completed {
		declare(m.Strings)
	}
}

package ir

// Limits on a model. Each is far above real use, and is there so that a mistake
// gets a quick, clear refusal rather than exhausting the machine.
const (
	MaxFileBytes = 64 << 20
	MaxNesting   = 2_000     // brackets, prefix operators and statements inside each other
	MaxDepth     = 100_000   // expressions inside each other, once defines are expanded
	MaxExpansion = 8_000_000 // expressions and formulas visited while expanding
	MaxChain     = 500_000   // operations that each need the result of the one before
	MaxStateBits = 100_000
	MaxMagnitude = 1 << 60 // of any integer, stored or intermediate
)

// Bits is the number of binary digits that a variable of type t needs.
func (t Type) Bits() int {
	n := 0
	for (t.Hi-t.Lo)>>n != 0 {
		n++
	}
	return n
}

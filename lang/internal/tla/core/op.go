package core

// An Op is a construct of the language, or a built-in operator.
type Op uint8

// The operators. Where no operands are listed, they are those of TLA+, in order.
const (
	Literal Op = iota // Value
	Var               // Var
	// Mapped is a variable Var of an instantiated module, and means Args[0]. But
	// under a prime in an Enabled whose Own has Var, it is a variable in its own
	// right. A variable that is merely renamed is not Mapped.
	Mapped
	Bound    // Name; applied to Args if it is an operator parameter that is being called
	Call     // Def applied to Args
	Operator // Def, as the argument for an operator parameter; a bare Bound can be one too
	Let      // Args[0], in which Defs are called; only a hint of where to keep their values
	Refused  // an operator with an effect, which is an error if reached; Value is the message
	Universe // the set of a binder that has none, which is an error if reached

	// Binders. Args is the set and then the body, and Binds has one name. Several
	// names are nested binders, or the components of one name that is a tuple.
	ForAll
	Exists
	Choose
	Filter   // {x \in S : P}
	Image    // {e : x \in S, y \in T}: a set for each of Binds, then the body
	Function // [x \in S |-> e]
	Except   // the function, each key of one path, the new value; Binds is its @

	And // any number
	Or  // any number
	Not
	Implies
	Equivalent
	If
	Case // condition, value, condition, value, and so on; an odd last one is OTHER

	Prime
	Unchanged
	Enabled
	BoxAction   // [A]_v: A, v
	AngleAction // <<A>>_v: A, v
	Compose     // A \cdot B

	Always
	Eventually
	LeadsTo
	WhilePlus      // -+->
	WeakFair       // A, v
	StrongFair     // A, v
	TemporalExists // \EE: a binder over Universe
	TemporalForAll // \AA: likewise

	Knows
	EveryoneKnows
	CommonKnowledge
	Possible

	// These take an operator, at the place that their signatures give.
	SelectSeq
	SortSeq
	FoldLeft // op(accumulator, element), base, sequence; every fold is written with it

	// From here on, operators are strict: functions of their operands' values.
	Equal
	NotEqual
	In
	NotIn
	SubsetEq
	SetOf // {a, b}
	Union
	Intersection
	Difference
	PowerSet
	UnionAll
	Product     // S \X T \X U
	FunctionSet // [S -> T]
	RecordSet   // field (a Literal string), set, field, set, and so on, in the order of values
	Record      // field, value, and so on, likewise
	Tuple
	Apply // f[x] and r.x; f[x, y] applies f to a Tuple
	Domain

	Add
	Subtract
	Multiply
	Divide
	Modulo
	Power
	Negate
	Less
	LessEq
	Greater
	GreaterEq
	Interval

	Seq
	Len
	Concat
	Append
	Head
	Tail
	SubSeq
	Cardinality
	IsFiniteSet

	MapsTo // :>
	Merge  // @@
	Assert
	ToString
	Permutations

	Range
	Max
	Min
	KSubset
	SetToSeq
	BitAnd
	BitOr
	BitXor

	opCount
)

// Strict reports whether op is a function of its operands' values.
func (op Op) Strict() bool { return op >= Equal }

// String returns the operator's name or symbol in TLA+.
func (op Op) String() string { return spellings[op] }

var spellings = [opCount]string{
	ForAll: `\A`, Exists: `\E`, Choose: "CHOOSE", Except: "EXCEPT", Let: "LET",
	And: `/\`, Or: `\/`, Not: "~", Implies: "=>", Equivalent: "<=>", If: "IF", Case: "CASE",
	Prime: "'", Unchanged: "UNCHANGED", Enabled: "ENABLED", Compose: `\cdot`,
	Always: "[]", Eventually: "<>", LeadsTo: "~>", WhilePlus: "-+->", WeakFair: "WF_", StrongFair: "SF_",
	TemporalExists: `\EE`, TemporalForAll: `\AA`,
	Knows: "Knows", EveryoneKnows: "EveryoneKnows", CommonKnowledge: "CommonKnowledge", Possible: "Possible",
	SelectSeq: "SelectSeq", SortSeq: "SortSeq", FoldLeft: "FoldLeft",
	Equal: "=", NotEqual: "#", In: `\in`, NotIn: `\notin`, SubsetEq: `\subseteq`,
	Union: `\cup`, Intersection: `\cap`, Difference: `\`, PowerSet: "SUBSET", UnionAll: "UNION",
	Product: `\X`, FunctionSet: "[S -> T]", RecordSet: "[field : S]", Domain: "DOMAIN",
	Add: "+", Subtract: "-", Multiply: "*", Divide: `\div`, Modulo: "%", Power: "^", Negate: "-",
	Less: "<", LessEq: "<=", Greater: ">", GreaterEq: ">=", Interval: "..",
	Seq: "Seq", Len: "Len", Concat: `\o`, Append: "Append", Head: "Head", Tail: "Tail", SubSeq: "SubSeq",
	Cardinality: "Cardinality", IsFiniteSet: "IsFiniteSet",
	MapsTo: ":>", Merge: "@@", Assert: "Assert", ToString: "ToString", Permutations: "Permutations",
	Range: "Range", Max: "Max", Min: "Min", KSubset: "kSubset", SetToSeq: "SetToSeq",
	BitAnd: "&", BitOr: "|", BitXor: "^^",
}

package syntax

import (
	"cmp"
	"strings"
)

// A Precedence is a range. Of two operators whose ranges overlap, neither binds
// more tightly, and they need parentheses unless they are one associative operator.
type Precedence struct {
	Low, High   int
	Associative bool
}

// The ranges are those of Specifying Systems, times ten. The prefix operators on
// sets lie just above \cup, since SANY accepts SUBSET S \cup T.
var (
	prefixes = table(map[string]Precedence{
		"~":                       {40, 40, false},
		"ENABLED UNCHANGED [] <>": {40, 150, false},
		"SUBSET UNION DOMAIN":     {85, 85, false},
		"- -.":                    {120, 120, false},
	})
	infixes = table(map[string]Precedence{
		"=>":          {10, 10, false},
		"<=> ~> -+->": {20, 20, false},
		`/\ \/`:       {30, 30, true},
		`= # < > <= >= \in \notin \subseteq \subset \supseteq \supset -| ::= := =| |- |= \approx \asymp \cong \doteq
		\gg \ll \prec \preceq \propto \sim \simeq \sqsubset \sqsubseteq \sqsupset \sqsupseteq \succ \succeq`: {50, 50, false},
		`\cdot`:                           {50, 140, true},
		"@@":                              {60, 60, true},
		":> <:":                           {70, 70, false},
		`\`:                               {80, 80, false},
		`\cap \cup`:                       {80, 80, true},
		".. ...":                          {90, 90, false},
		"!!":                              {90, 130, false},
		`## $ $$ ?? \sqcap \sqcup \uplus`: {90, 130, true},
		`\wr`:                             {90, 140, false},
		`+ ++ \oplus`:                     {100, 100, true},
		"%":                               {100, 110, false},
		"%% | ||":                         {100, 110, true},
		`\X`:                              {100, 130, true},
		`- -- \ominus`:                    {110, 110, true},
		`* ** & && \odot \otimes \bigcirc \bullet \o \star`: {130, 130, true},
		`/ // \oslash \div`: {130, 130, false},
		"^ ^^":              {140, 140, false},
	})
	postfixes = setOf("' ^+ ^* ^#")

	punctuation = setOf(`( ) [ ] { } << >> ]_ >>_ , : :: . ! @ == -> <- |-> _ \A \E \AA \EE`)

	reserved = setOf(`ASSUME ASSUMPTION AXIOM BY CASE CHOOSE CONSTANT CONSTANTS COROLLARY DEF DEFINE DEFS DOMAIN ELSE
		ENABLED EXCEPT EXTENDS HAVE HIDE IF IN INSTANCE LAMBDA LEMMA LET LOCAL MODULE NEW OBVIOUS OMITTED ONLY OTHER
		PICK PROOF PROPOSITION PROVE QED RECURSIVE SUBSET SUFFICES TAKE THEN THEOREM UNCHANGED UNION USE VARIABLE
		VARIABLES WITH WITNESS`)

	// synonyms maps each other spelling, ASCII or Unicode, to the one that the tree uses.
	synonyms = pairs(`
		\land /\  \lor \/  \lnot ~  \neg ~  \equiv <=>  /= #  =< <=  \leq <=  \geq >=
		\union \cup  \intersect \cap  \times \X  \circ \o  (+) \oplus  (-) \ominus  (.) \odot  (/) \oslash
		(\X) \otimes  \forall \A  \exists \E  \mod %
		≜ ==  ← <-  → ->  ↦ |->  ⟨ <<  ⟩ >>  ⟩_ >>_  〈 <<  〉 >>  〉_ >>_  ∷ ::  ∀ \A  ∃ \E  ∀∀ \AA  ∃∃ \EE
		¬ ~  □ []  ◇ <>  ⋄ <>  ∧ /\  ∨ \/  ⇒ =>  ⟹ =>  ⇔ <=>  ⟺ <=>  ≡ <=>  ↝ ~>  ⇝ ~>  ⇸ -+->  ⥅ -+->
		≠ #  ≤ <=  ≥ >=  ∈ \in  ∉ \notin  ⊆ \subseteq  ⊂ \subset  ⊇ \supseteq  ⊃ \supset  ∪ \cup  ∩ \cap  × \X
		÷ \div  ∘ \o  ‥ ..  … ...  ⋅ \cdot  ≔ :=  ⩴ ::=  ⊢ |-  ⊨ |=  ⊣ -|  ⫤ =|  ≈ \approx  ≍ \asymp  ≅ \cong
		≐ \doteq  ≫ \gg  ≪ \ll  ≺ \prec  ≻ \succ  ⪯ \preceq  ≼ \preceq  ⪰ \succeq  ≽ \succeq  ∝ \propto  ∼ \sim
		≃ \simeq  ⊏ \sqsubset  ⊐ \sqsupset  ⊑ \sqsubseteq  ⊒ \sqsupseteq  ⊓ \sqcap  ⊔ \sqcup  ⊎ \uplus  ≀ \wr
		⊕ \oplus  ⊖ \ominus  ⊙ \odot  ⊘ \oslash  ⊗ \otimes
		◯ \bigcirc  ● \bullet  ⋆ \star  ‖ ||  ‼ !!  ⁇ ??  ⁺ ^+
		ℕ Nat  ℤ Int  ℝ Real`)
)

func table(rows map[string]Precedence) map[string]Precedence {
	t := map[string]Precedence{}
	for symbols, p := range rows {
		for symbol := range strings.FieldsSeq(symbols) {
			t[symbol] = p
		}
	}
	return t
}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

func pairs(text string) map[string]string {
	m := map[string]string{}
	for words := strings.Fields(text); len(words) > 0; words = words[2:] {
		m[words[0]] = words[1]
	}
	return m
}

// PrecedenceOf returns that of an infix or prefix operator, and zero for any other text.
func PrecedenceOf(symbol string) Precedence { return cmp.Or(infixes[symbol], prefixes[symbol]) }

func isPrefix(text string) bool { return prefixes[text].Low > 0 }

func isInfix(text string) bool { return infixes[text].Low > 0 }

func isOperator(text string) bool { return isInfix(text) || isPrefix(text) || postfixes[text] }

// IsOperator reports whether t is the symbol of a prefix, infix or postfix operator.
func (t Token) IsOperator() bool { return t.Kind == SymbolToken && isOperator(t.Text) }

func isSymbol(text string) bool { return punctuation[text] || isOperator(text) || synonyms[text] != "" }

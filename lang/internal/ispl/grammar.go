package ispl

import (
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
	"ctlk/lang/internal/scan"
)

// A section is a top-level part of a file. Exactly one of its fields is set.
type section struct {
	Pos        lexer.Position
	Semantics  *name          `parser:"  'Semantics' '=' @@ ';'"`
	Agent      *agentDecl     `parser:"| 'Agent' @@ 'end' 'Agent'"`
	Evaluation []*proposition `parser:"| 'Evaluation' @@* 'end' 'Evaluation'"`
	Init       []*condition   `parser:"| 'InitStates' @@* 'end' 'InitStates'"`
	Groups     []*groupDecl   `parser:"| 'Groups' @@* 'end' 'Groups'"`
	Fairness   []*formula     `parser:"| 'Fairness' @@* 'end' 'Fairness'"`
	Formulae   []*formula     `parser:"| 'Formulae' @@* 'end' 'Formulae'"`
}

var sectionKeywords = []string{"Semantics", "Agent", "Evaluation", "InitStates", "Groups", "Fairness", "Formulae"}

type agentDecl struct {
	Name      *name            `parser:"@@"`
	Lobsvars  *nameSet         `parser:"('Lobsvars' '=' @@ ';')?"`
	Obsvars   []*variableDecl  `parser:"('Obsvars' ':' @@* 'end' 'Obsvars')?"`
	Vars      []*variableDecl  `parser:"('Vars' ':' @@* 'end' 'Vars')?"`
	Red       *condition       `parser:"('RedStates' ':' @@? 'end' 'RedStates')?"`
	Actions   *nameSet         `parser:"('Actions' '=' @@ ';')?"`
	Protocol  []*protocolLine  `parser:"('Protocol' ':' @@* 'end' 'Protocol')?"`
	Evolution []*evolutionLine `parser:"('Evolution' ':' @@* 'end' 'Evolution')?"`
}

type variableDecl struct {
	Name    *name    `parser:"@@ ':'"`
	Boolean bool     `parser:"( @'boolean'"`
	Values  *nameSet `parser:"| @@"`
	Lo      string   `parser:"| @('-'? Number) '..'"`
	Hi      string   `parser:"  @('-'? Number) ) ';'"`
}

type protocolLine struct {
	Guard   *guard   `parser:"@@"`
	Actions *nameSet `parser:"@@ ';'"`
}

type proposition struct {
	Name      *name      `parser:"@@ 'if'"`
	Condition *condition `parser:"@@"`
}

type groupDecl struct {
	Name    *name    `parser:"@@ '='"`
	Members *nameSet `parser:"@@ ';'"`
}

var lexicon = &scan.Lexicon{
	Operators: strings.Fields(`-> <-> = <> != <= >= < > + - * / | ^ & ~ ! ( ) { } : ; , . ..
		== && || => <=> /\ \/ := /=`),
	Aliases: map[rune]string{
		'∧': "and", '∨': "or", '¬': "!", '⇒': "->", '⟹': "->", '→': "->",
		'⇔': "<->", '⟺': "<->", '↔': "<->",
		'≠': "<>", '≤': "<=", '≥': ">=", '−': "-", '×': "*", '⟨': "<", '⟩': ">",
	},
	Hints: map[string]string{
		"==": "write = to compare", ":=": "write = to assign", "/=": `write <> for "differs from"`,
		"&&": "write and", `/\`: "write and", "||": "write or", `\/`: "write or",
		"=>": `write -> for "implies"`, "<=>": `write <-> for "if and only if"`,
	},
	Rules: map[string]string{
		"name": "a name", "nameset": `"{"`, "condition": "a condition",
		"agentdecl": "the agent's name", "<number": "a number",
	},
}

var sectionParser = sync.OnceValue(func() *participle.Parser[section] {
	return participle.MustBuild[section](participle.Lexer(lexicon), participle.UseLookahead(0))
})

// parseFile returns the sections that parse. After an error it goes on from the next section.
func parseFile(source *ir.Source, errs *ir.Diagnostics) (sections []*section) {
	tokens := lexicon.Skim(source, errs, plainLength)
	for !tokens.Peek().EOF() && !errs.Full() {
		start := tokens.MakeCheckpoint()
		failedAt, ok := lexicon.Parse(source, errs, func() error {
			if p := newParser(tokens); !p.atSection() {
				p.unexpected("one of " + strings.Join(sectionKeywords, ", "))
			}
			s, err := sectionParser().ParseFromLexer(tokens, participle.AllowTrailing(true))
			sections = append(sections, s)
			return err
		})
		if !ok {
			tokens.LoadCheckpoint(start)
			skipToSection(tokens, failedAt)
		}
	}
	nameStrategyLogic(source, errs)
	return sections
}

// skipToSection moves on to the first section that begins at an offset or later.
func skipToSection(tokens *lexer.PeekingLexer, offset int) {
	for last := tokens.Next(); !tokens.Peek().EOF(); last = tokens.Next() {
		next := tokens.Peek()
		if last.Value != "end" && next.Pos.Offset >= offset && slices.Contains(sectionKeywords, next.Value) {
			return
		}
	}
}

func parseFormula(source *ir.Source, errs *ir.Diagnostics) *formula {
	p, f := newParser(lexicon.Skim(source, errs, plainLength)), &formula{}
	lexicon.Parse(source, errs, func() error {
		f.parse(p)
		p.accept(";")
		if !p.atEOF() {
			p.unexpected("an operator or the end of the formula")
		}
		return nil
	})
	nameStrategyLogic(source, errs)
	return f
}

// strategyQuantifier matches from the first error that <<x>> or [[x]] causes.
var strategyQuantifier = regex.Lazy(`^(<|\[\[)\s*\w+\s*(>>|\]\])`)

// nameStrategyLogic replaces the errors by one, if some come from a quantifier of strategy logic.
func nameStrategyLogic(source *ir.Source, errs *ir.Diagnostics) {
	const message = "this is strategy logic, as in MCMAS-SLK, which ctlk does not read; " +
		"write the formula in ATL, such as <group>F goal"
	slices.SortStableFunc(*errs, func(a, b ir.Diagnostic) int { return a.Pos.Offset - b.Pos.Offset })
	for _, d := range *errs {
		if strategyQuantifier().MatchString(source.Text[d.Pos.Offset:]) {
			*errs = ir.Diagnostics{{Pos: d.Pos, Message: message}}
			return
		}
	}
}

package mck

import "github.com/alecthomas/participle/v2/lexer"

// A declaration has exactly one of its fields set. Variables come first, so that
// no keyword is reserved there.
type declaration struct {
	Pos         lexer.Position
	Variables   *variables    `parser:"  @@"`
	Constant    *constant     `parser:"| 'const' @@"`
	Type        *typeDecl     `parser:"| 'type' @@"`
	Define      *define       `parser:"| 'define' @@"`
	Init        *expr         `parser:"| 'init_cond' '=' @@"`
	Agent       *agentDecl    `parser:"| 'agent' @@"`
	Transitions *block        `parser:"| ('transitions' | (?= 'resolve' 'begin') 'resolve') @@"`
	Action      *actionDecl   `parser:"| 'action' @@"`
	Fairness    *fairnessDecl `parser:"| 'fairness' @@"`
	Protocol    *protocolDecl `parser:"| 'protocol' @@"`
	Semantics   *name         `parser:"| 'KBP_semantics' '=' @@"`
	Spec        *specDecl     `parser:"| @@"`
}

type name struct {
	Pos  lexer.Position
	Text string `parser:"@Ident"`
}

type quoted struct {
	Pos  lexer.Position
	Text string `parser:"@String"`
}

func (q *quoted) unquoted() string { return q.Text[1 : len(q.Text)-1] }

type variables struct {
	Names      []*name   `parser:"@@ (',' @@)* ':'"`
	Observable bool      `parser:"@'observable'?"`
	Type       *typeExpr `parser:"@@"`
}

type typeExpr struct {
	Pos        lexer.Position
	Fields     []*variables `parser:"( 'record' '{' @@ (',' @@)* '}'"`
	Queue      *queueExpr   `parser:"| (?= 'Queue' '(') 'Queue' @@"`
	Base       *domain      `parser:"| @@ )"`
	Dimensions []*dimension `parser:"@@*"`
}

type queueExpr struct {
	Element  *typeExpr `parser:"'(' @@ ','"`
	Capacity *expr     `parser:"@@ ')'"`
}

// A dimension with no size is a parameter's, and takes its argument's.
type dimension struct {
	Pos  lexer.Position
	Open bool  `parser:"  @'[]'"`
	Size *expr `parser:"| '[' @@? ']'"`
}

type constant struct {
	Name  *name `parser:"@@ '='"`
	Value *expr `parser:"@@"`
}

type typeDecl struct {
	Name *name     `parser:"@@ '='"`
	Type *typeExpr `parser:"@@"`
}

type define struct {
	Name   *name    `parser:"@@"`
	Params *binders `parser:"('(' @@ ')')? '='"`
	Body   *expr    `parser:"@@"`
}

type agentDecl struct {
	Name     *name    `parser:"@@"`
	Family   *binders `parser:"('[' @@ ']')?"`
	Protocol *quoted  `parser:"(@@"`
	Args     []*expr  `parser:" ('(' (@@ (',' @@)*)? ')')? )?"`
	Observes []*expr  `parser:"('observes' '(' (@@ (',' @@)*)? ')')?"`
}

type actionDecl struct {
	Name   *name        `parser:"@@"`
	Params *binders     `parser:"('(' @@ ')')?"`
	Guard  *expr        `parser:"('when' @@)? '->'"`
	Body   []*statement `parser:"@@ (';' @@)*"`
}

type fairnessDecl struct {
	For       *binders `parser:"('for' @@)? '='"`
	Strength  string   `parser:"( (?= ('weak' | 'strong') '{') @Ident '{'"`
	Actions   []*expr  `parser:"  @@ (',' @@)* '}'"`
	Condition *expr    `parser:"| @@ )"`
}

type specDecl struct {
	Keyword     *name   `parser:"@@"`
	Bound       string  `parser:"@Number? '='"`
	Name        *quoted `parser:"@@?"`
	ExpectFails bool    `parser:"((?= 'expect' 'fails') @'expect' 'fails'"`
	OnlyWhen    *expr   `parser:" ((?= 'when' '(') 'when' '(' @@ ')')? )?"`
	Formula     *expr   `parser:"@@"`
}

type protocolDecl struct {
	Name    *quoted       `parser:"@@"`
	Params  []*variables  `parser:"('(' (@@ (',' @@)*)? ')')?"`
	Members []*memberDecl `parser:"@@*"`
	Body    *block        `parser:"@@"`
}

type memberDecl struct {
	Locals *variables `parser:"  @@"`
	Define *define    `parser:"| 'define' @@"`
	Where  *expr      `parser:"| ('where' | 'init_cond' '=') @@"`
}

type block struct {
	Statements []*statement `parser:"'begin' (@@ (';' @@)* ';'?)? 'end'"`
}

// A statement has exactly one of its fields set.
type statement struct {
	Pos    lexer.Position
	Skip   bool         `parser:"  @'skip'"`
	Block  *block       `parser:"| @@"`
	If     *conditional `parser:"| 'if' @@"`
	Do     []*arm       `parser:"| 'do' @@ ('[]' @@)* 'od'"`
	For    *loop        `parser:"| (?= 'for' Ident) 'for' @@"`
	Let    *let         `parser:"| (?= 'let' Ident '=') 'let' @@"`
	Var    *temporaries `parser:"| (?= 'var' Ident (':' | ',')) 'var' @@"`
	Move   *move        `parser:"| '<<' @@ '>>'"`
	Assign *assignment  `parser:"| @@"`
}

// A conditional has both forms of if, so that its first guard is parsed only once.
type conditional struct {
	Guard *expr      `parser:"@@"`
	Then  *statement `parser:"( 'then' @@"`
	Else  *statement `parser:"  ('else' @@)?"`
	First *sequence  `parser:"| '->' @@"`
	Rest  []*arm     `parser:"  ('[]' @@)* 'fi' )"`
}

// An arm's guard may be the word otherwise or break.
type arm struct {
	Guard *expr     `parser:"@@ '->'"`
	Body  *sequence `parser:"@@"`
}

type sequence struct {
	Statements []*statement `parser:"@@ (';' @@)* ';'?"`
}

type loop struct {
	Binders *binders  `parser:"@@ 'do'"`
	Body    *sequence `parser:"@@ 'od'"`
}

// A let with no Body reaches to the end of its sequence.
type let struct {
	Names *equations `parser:"@@"`
	Body  *statement `parser:"('in' @@)?"`
}

type temporaries struct {
	Names []*name   `parser:"@@ (',' @@)* ':'"`
	Type  *typeExpr `parser:"@@"`
	Value *expr     `parser:"(':=' @@)?"`
}

type assignment struct {
	Target *expr `parser:"@@ ':='"`
	Value  *expr `parser:"@@"`
}

// A move starts with an action's name or with an effect.
type move struct {
	First   *effect   `parser:"@@"`
	Effects []*effect `parser:"(('|' | ';') @@?)*"`
}

// An effect with no Value is v.write(e).
type effect struct {
	Target *expr `parser:"@@"`
	Value  *expr `parser:"(':=' @@)?"`
}

// arms returns both forms of if as guarded arms.
func (c *conditional) arms() []*arm {
	if c.Then == nil {
		return append([]*arm{{c.Guard, c.First}}, c.Rest...)
	}
	arms := []*arm{{c.Guard, &sequence{[]*statement{c.Then}}}}
	if c.Else != nil {
		arms = append(arms, &arm{&expr{kind: nameExpr, text: "otherwise"}, &sequence{[]*statement{c.Else}}})
	}
	return arms
}

// walk visits s and the statements inside it.
func (s *statement) walk(visit func(*statement)) {
	visit(s)
	var inner []*statement
	arms := s.Do
	switch {
	case s.Block != nil:
		inner = s.Block.Statements
	case s.For != nil:
		inner = s.For.Body.Statements
	case s.Let != nil && s.Let.Body != nil:
		inner = []*statement{s.Let.Body}
	case s.If != nil:
		arms = s.If.arms()
	}
	for _, a := range arms {
		inner = append(inner, a.Body.Statements...)
	}
	for _, each := range inner {
		each.walk(visit)
	}
}

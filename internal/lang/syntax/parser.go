package syntax

import (
	"strings"

	"algco/internal/diag"
)

// These limits bound the height of the tree, which every later stage walks by recursion.
const (
	// MaxNesting limits brackets, blocks and prefix operators within one another.
	MaxNesting = 1000
	// MaxOperators limits the operators in one expression. The items of a list are counted apart.
	MaxOperators = 100_000
)

type parser struct {
	scanner
	token, previous token
	file            *File
	nesting         int
	operators       int
	loops           int // around the current statement
}

func newParser(source diag.Source) *parser {
	p := &parser{scanner: scanner{source: source}}
	p.checkLineEnds()
	p.advance()
	return p
}

// checkLineEnds refuses a CR alone, which an editor may show as a line break though a comment would run on past it.
func (p *parser) checkLineEnds() {
	offset := 0
	for line := range strings.Lines(p.source.Text) {
		if i := strings.IndexByte(strings.TrimRight(line, "\r\n"), '\r'); i >= 0 {
			p.fail(At(offset+i), "this line ends in a CR alone").WithHint("save the file with LF or CRLF line ends")
			return
		}
		offset += len(line)
	}
}

// ParseFile parses a program.
func ParseFile(source diag.Source) (*File, error) {
	p := newParser(source)
	p.file = &File{Source: source}
	body := p.statements()
	if p.token.kind != tokenEnd {
		p.unexpected("a statement")
	}
	p.file.Main = &Func{Name: &Name{}, Body: body, End: p.token.At}
	p.finishBody(body, true)
	if p.err != nil {
		return nil, p.err
	}
	return p.file, nil
}

// ParseExpr parses a text that is one expression.
func ParseExpr(source diag.Source) (Expr, error) {
	p := newParser(source)
	p.skipLineBreaks()
	e := p.expression()
	p.skipLineBreaks()
	if p.token.kind != tokenEnd {
		p.unexpected("an operator or the end")
	}
	if p.err != nil {
		return nil, p.err
	}
	return e, nil
}

// advance moves on, and returns the token that it leaves.
func (p *parser) advance() token {
	p.previous = p.token
	if p.err == nil {
		p.token = p.scan()
	}
	if p.err != nil {
		p.token = token{}
	}
	return p.previous
}

func (p *parser) at(symbol string) bool { return p.token.kind == tokenSymbol && p.token.text == symbol }

func (p *parser) accept(symbol string) bool {
	found := p.at(symbol)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(`"` + symbol + `"`)
	}
}

func (p *parser) skipLineBreaks() {
	for p.at("\n") {
		p.advance()
	}
}

// newName parses a name that is being given a meaning.
func (p *parser) newName() *Name {
	name := &Name{At: p.token.At, Text: p.token.text}
	if dice, ok := p.token.atom.(*Dice); ok {
		p.notAName(dice)
	} else if p.token.kind != tokenName {
		p.unexpected("a name")
	}
	p.checkNotReserved(name)
	p.advance()
	return name
}

func (p *parser) checkNotReserved(name *Name) {
	if name.Text == It {
		p.fail(name.At, "%s is reserved for the outcome", It).WithHint("choose another name")
	}
}

func (p *parser) notAName(dice *Dice) {
	p.fail(dice.At, "d%d is a die, and cannot be a name", dice.Faces).WithHint("choose another name, such as die%d", dice.Faces)
}

// enter goes one level deeper, and leave comes back.
func (p *parser) enter() {
	if p.nesting++; p.nesting > MaxNesting {
		p.fail(p.token.At, "this is nested too deeply: the limit is %d levels", MaxNesting)
	}
}

func (p *parser) leave() { p.nesting-- }

// operator takes the current token as an operator.
func (p *parser) operator() At {
	if p.operators++; p.operators > MaxOperators {
		p.fail(p.token.At, "this expression is too long: the limit is %d operators", MaxOperators)
	}
	return p.advance().At
}

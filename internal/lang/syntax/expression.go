package syntax

import (
	"algco/internal/lang/ir"
	"algco/internal/value"
)

// The levels of the binary operators, loosest first.
const (
	notBinary = iota
	levelOr
	levelAnd
	levelComparison
	levelSum
	levelProduct
)

// binaryOperator returns the level of the current token and, unless it is logical, its operation.
func (p *parser) binaryOperator() (level int, op ir.Op) {
	switch {
	case p.at("||"):
		return levelOr, op
	case p.at("&&"):
		return levelAnd, op
	}
	for i, ops := range [...][]ir.Op{{ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge}, {ir.Add, ir.Sub}, {ir.Mul, ir.Div, ir.FloorDiv, ir.Mod}} {
		for _, op := range ops {
			if p.at(op.String()) {
				return levelComparison + i, op
			}
		}
	}
	return notBinary, op
}

func (p *parser) expression() Expr {
	p.enter()
	defer p.leave()
	condition := p.binary(levelOr)
	if !p.at("?") {
		return condition
	}
	e := &Conditional{At: p.operator(), If: condition, Then: p.expression()}
	p.expect(":")
	e.Else = p.expression()
	return e
}

// binary parses operators of the given level and tighter, grouping them to the left.
func (p *parser) binary(loosest int) Expr {
	left := p.unary()
	lastLevel, lastOp := notBinary, ir.Move
	for {
		level, op := p.binaryOperator()
		if level < loosest {
			return left
		}
		// a < b == c compares two truths. Any other run of comparisons is a mathematician's chain, which would be misread.
		if level == levelComparison && lastLevel == level && (isEquality(lastOp) || !isEquality(op)) {
			p.fail(p.token.At, "comparisons cannot be chained").WithHint("write a %s b && b %s c", lastOp, op)
		}
		at := p.operator()
		right := p.binary(level + 1)
		if level < levelComparison {
			left = &Logical{At: at, And: level == levelAnd, Left: left, Right: right}
		} else {
			left = &Operation{At: at, Op: op, Args: []Expr{left, right}}
		}
		lastLevel, lastOp = level, op
	}
}

func isEquality(op ir.Op) bool { return op == ir.Eq || op == ir.Ne }

func (p *parser) unary() Expr {
	for _, op := range [...]ir.Op{ir.Neg, ir.Not} {
		if p.at(op.String()) {
			return &Operation{At: p.operator(), Op: op, Args: []Expr{p.nestedUnary()}}
		}
	}
	base := p.postfix()
	if p.at("^") {
		return &Operation{At: p.operator(), Op: ir.Pow, Args: []Expr{base, p.nestedUnary()}}
	}
	return base
}

func (p *parser) nestedUnary() Expr {
	p.enter()
	defer p.leave()
	return p.unary()
}

func (p *parser) postfix() Expr {
	e := p.primary()
	for p.at("[") {
		at := p.operator()
		var from Expr = &Literal{At: at, Value: value.Int(0)}
		if !p.at(":") {
			from = p.expression()
		}
		switch {
		case !p.accept(":"):
			e = &Operation{At: At(from.Pos()), Op: ir.Index, Args: []Expr{e, from}}
		case p.at("]"):
			e = &Slice{At: at, Of: e, From: from}
		default:
			e = &Slice{At: at, Of: e, From: from, To: p.expression()}
		}
		p.expect("]")
	}
	return e
}

func (p *parser) primary() Expr {
	switch first := p.token; {
	case first.kind == tokenAtom:
		return p.advance().atom
	case first.kind == tokenName:
		p.advance()
		if !p.accept("(") {
			return &Name{At: first.At, Text: first.text}
		}
		call := &Call{At: first.At, Func: first.text, Args: p.items(")")}
		p.expect(")")
		return call
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case p.accept("["):
		return p.list(first.At)
	}
	p.unexpected("an expression")
	return &Literal{}
}

func (p *parser) list(at At) Expr {
	items := p.items("]")
	var e Expr = &Operation{At: at, Op: ir.MakeList, Args: items}
	if len(items) == 1 && p.previous.text != "," && p.accept("for") {
		e = &Comprehension{At: at, Item: items[0], Over: p.loopRange()}
	}
	p.expect("]")
	return e
}

// items parses expressions between commas, up to the closing bracket. A comma may follow the last.
func (p *parser) items(closing string) (items []Expr) {
	before, most := p.operators, p.operators
	for !p.at(closing) {
		p.operators = before
		items = append(items, p.expression())
		most = max(most, p.operators)
		if !p.accept(",") {
			break
		}
	}
	p.operators = most
	return items
}

func (p *parser) loopRange() Range {
	r := Range{Var: p.newName()}
	p.expect("in")
	r.From = p.expression()
	if p.accept("..") {
		r.To = p.expression()
	}
	return r
}

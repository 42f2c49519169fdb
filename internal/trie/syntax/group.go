package syntax

import "strings"

const (
	digits  = "0123456789"
	letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
)

// group reads what follows the ( at open. A group that only sets flags, such as (?i), gives no node.
func (r *reader) group(open int) (*Node, error) {
	outerFold := r.fold
	if r.eat("?") {
		hasBody, err := r.groupPrefix(open)
		if err != nil || !hasBody {
			return nil, err
		}
	}
	if r.depth++; r.depth > MaxNesting {
		return nil, r.tooDeep(open)
	}
	body, err := r.union()
	if err != nil {
		return nil, err
	}
	if !r.eat(")") {
		return nil, r.unclosedGroup(open)
	}
	r.depth--
	r.fold = outerFold
	return body, r.nest(open)
}

func (r *reader) complement(open int) (*Node, error) {
	body, err := r.group(open)
	if err != nil {
		return nil, err
	}
	if body == nil {
		return nil, r.pattern.Errorf(open, "~ needs a pattern to complement, not only flags").WithHint("write ~(?i:A)")
	}
	return Not(body), nil
}

// nest counts one more level around the atom being read.
func (r *reader) nest(at int) error {
	if r.height++; r.height > MaxNesting {
		return r.tooDeep(at)
	}
	return nil
}

func (r *reader) tooDeep(at int) error {
	return r.pattern.Errorf(at, "the pattern is nested deeper than the limit of %d", MaxNesting)
}

func (r *reader) unclosedGroup(open int) error {
	return r.pattern.Errorf(open, "this ( is never closed").WithHint(`write \( for a literal parenthesis`)
}

// groupPrefix reads what follows (? and reports whether a pattern comes next.
func (r *reader) groupPrefix(open int) (hasBody bool, err error) {
	switch {
	case r.sees("="), r.sees("!"), r.sees("<="), r.sees("<!"):
		return false, r.pattern.Errorf(open, "look-around is not supported").
			WithHint("use & and ~( ): (?=A)B is often A.*&B, and (?!A)B is ~(A.*)&B")
	case r.sees("P="):
		return false, r.backReference(open)
	case r.sees(">"):
		return false, r.pattern.Errorf(open, "atomic groups are not supported").
			WithHint("matching never backtracks, so a plain group is as fast")
	case r.eat("P<"), r.eat("<"):
		if r.span(letters+digits+"_") == "" || !r.eat(">") {
			return false, r.pattern.Errorf(r.at, "a group's name is letters, digits and _, and ends with >")
		}
		return true, nil
	}
	return r.flags(open)
}

// flags reads the rest of (?i), (?-i) or (?i:. The flags s and u ask for what always holds.
func (r *reader) flags(open int) (hasBody bool, err error) {
	start := r.at
	on, off := r.span("isu"), ""
	if r.eat("-") {
		off = r.span("i")
	}
	r.fold = (r.fold || strings.Contains(on, "i")) && off == ""
	switch {
	case r.eat(":"):
		return true, nil
	case r.at > start && r.eat(")"):
		return false, nil
	case r.done():
		return false, r.unclosedGroup(open)
	}
	return false, r.pattern.Errorf(r.at, "unsupported group or flag").
		WithHint("the forms are (?:A), (?<name>A), (?i), (?-i) and (?i:A)")
}

func (r *reader) backReference(at int) error {
	return r.pattern.Errorf(at, "back-references are not supported").
		WithHint("a pattern cannot recall text; for several conditions use & and ~( )")
}

// Package builtin lists the functions that every program can call. The primitive ones are single operations; the
// derived draws are written in the language itself.
package builtin

import (
	_ "embed"
	"strings"
	"sync"

	"algco/internal/diag"
	"algco/internal/lang/ir"
	"algco/internal/lang/syntax"
)

// OneOrMore is the Args of a function that takes any number of arguments but none.
const OneOrMore = -1

// Function is a built-in function.
type Function struct {
	Name    string
	Args    int
	Usage   string       // the arguments, as a hint names them
	Op      ir.Op        // of a primitive function
	Derived *syntax.Func // nil for a primitive function
}

// IsDraw reports whether f is random.
func (f Function) IsDraw() bool { return f.Derived != nil || f.Op.IsDraw() }

// IsPrivate reports whether only the derived draws may call f.
func (f Function) IsPrivate() bool { return strings.HasPrefix(f.Name, "_") }

//go:embed derived.algco
var derivedText string

var derived = sync.OnceValue(func() (functions []Function) {
	file, err := syntax.ParseFile(diag.Source{Name: "derived.algco", Text: derivedText})
	if err != nil {
		panic(err) // the text is part of the binary
	}
	for _, f := range file.Funcs {
		functions = append(functions, Function{Name: f.Name.Text, Args: len(f.Args), Usage: f.Usage(), Derived: f})
	}
	return functions
})

var primitives = [...]Function{
	{Name: "len", Args: 1, Usage: "list", Op: ir.Len},
	{Name: "sum", Args: 1, Usage: "list", Op: ir.Sum},
	{Name: "min", Args: OneOrMore, Usage: "a, b, ...", Op: ir.Min},
	{Name: "max", Args: OneOrMore, Usage: "a, b, ...", Op: ir.Max},
	{Name: "abs", Args: 1, Usage: "number", Op: ir.Abs},
	{Name: "floor", Args: 1, Usage: "number", Op: ir.Floor},
	{Name: "sort", Args: 1, Usage: "list", Op: ir.Sort},
	{Name: "append", Args: 2, Usage: "list, value", Op: ir.Append},
	{Name: "count", Args: 2, Usage: "list, value", Op: ir.Count},
	{Name: "int", Args: 1, Usage: "boolean", Op: ir.Int},
	{Name: "is_prime", Args: 1, Usage: "number", Op: ir.IsPrime},
	{Name: "flip", Args: 1, Usage: "probability", Op: ir.Flip},
	{Name: "uniform", Args: 2, Usage: "least, most", Op: ir.Uniform},
	{Name: "categorical", Args: 1, Usage: "[weight, weight, ...]", Op: ir.Categorical},
	{Name: "_numerator", Args: 1, Op: ir.Numerator},
	{Name: "_denominator", Args: 1, Op: ir.Denominator},
	{Name: "_sqrt", Args: 1, Op: ir.Sqrt},
	{Name: "_require", Args: 3, Op: ir.Require},
}

// Lookup returns the function of the given name, private ones included.
func Lookup(name string) (Function, bool) {
	if f, ok := find(primitives[:], name); ok {
		return f, true
	}
	return find(derived(), name)
}

func find(functions []Function, name string) (Function, bool) {
	for _, f := range functions {
		if f.Name == name {
			return f, true
		}
	}
	return Function{}, false
}

// Names returns the names of the functions that programs can call.
func Names() (names []string) {
	for _, functions := range [][]Function{primitives[:], derived()} {
		for _, f := range functions {
			if !f.IsPrivate() {
				names = append(names, f.Name)
			}
		}
	}
	return names
}

package ir

import (
	"slices"
	"unicode/utf8"

	"algco/internal/diag"
	"algco/internal/value"
)

func ofList(op Op, args []value.Value) (value.Value, error) {
	switch {
	case op == MakeList:
		return value.NewList(slices.Clone(args))
	case (op == Min || op == Max) && len(args) > 1:
		return extreme(op, args)
	}
	list := args[0]
	items, ok := list.Items()
	if !ok {
		return ofNonList(op, args)
	}
	switch op {
	case Len:
		return value.Int(int64(len(items))), nil
	case Index, SetIndex:
		i, err := position(args[1], list, len(items))
		switch {
		case err != nil:
			return list, err
		case op == SetIndex:
			return list.With(i, args[2])
		}
		return items[i], nil
	case Slice:
		from, to, err := span(args[1], args[2], list, len(items))
		if err != nil {
			return list, err
		}
		return value.NewList(items[from:to])
	case Append:
		return list.Append(args[1])
	case Sort:
		sorted := slices.Clone(items)
		slices.SortFunc(sorted, value.Compare)
		return value.NewList(sorted)
	case Count:
		return count(items, args[1]), nil
	case Sum:
		return sum(items)
	default:
		return extreme(op, items)
	}
}

// ofNonList gives the list operations that also apply to the characters of a string.
func ofNonList(op Op, args []value.Value) (value.Value, error) {
	subject := args[0]
	text, isText := subject.Text()
	switch {
	case op == SetIndex:
		return subject, diag.Errorf("only a list has elements to assign to, and this is %s", subject.Brief())
	case !isText && (op == Index || op == Slice):
		return subject, diag.Errorf("only a list or a string can be indexed, and this is %s", subject.Brief())
	case !isText && op == Len:
		return subject, needs(op, "a list or a string", subject)
	case op != Len && op != Index && op != Slice:
		return subject, needs(op, "a list", subject)
	}
	length := utf8.RuneCountInString(text)
	if op == Len {
		return value.Int(int64(length)), nil
	}
	if op == Index {
		i, err := position(args[1], subject, length)
		return substring(text, i, i+1), err
	}
	from, to, err := span(args[1], args[2], subject, length)
	return substring(text, from, to), err
}

func substring(text string, from, to int) value.Value {
	skip := func(text string, characters int) string {
		for range characters {
			_, width := utf8.DecodeRuneInString(text)
			text = text[width:]
		}
		return text
	}
	tail := skip(text, from)
	return value.String(tail[:len(tail)-len(skip(tail, to-from))])
}

func position(index, subject value.Value, length int) (int, error) {
	i, fits := index.Int64()
	switch {
	case fits && 0 <= i && i < int64(length):
		return int(i), nil
	case !index.IsInt():
		return 0, diag.Errorf("an index must be a whole number, not %s", index.Brief())
	}
	e := diag.Errorf("index %s is out of range: %s has length %d", index.Brief(), subject.Brief(), length)
	if length > 0 && index.Sign() < 0 {
		return 0, e.WithHint("the last element is xs[len(xs) - 1]")
	}
	if length > 0 {
		return 0, e.WithHint("the indices are 0 to %d", length-1)
	}
	return 0, e
}

func span(start, end, subject value.Value, length int) (from, to int, err error) {
	a, aFits := start.Int64()
	b, bFits := end.Int64()
	switch {
	case aFits && bFits && 0 <= a && a <= b && b <= int64(length):
		return int(a), int(b), nil
	case !start.IsInt() || !end.IsInt():
		return 0, 0, diag.Errorf("a slice needs whole numbers, not [%s:%s]", start.Brief(), end.Brief())
	}
	return 0, 0, diag.Errorf("slice [%s:%s] is out of range: %s has length %d", start.Brief(), end.Brief(), subject.Brief(), length).
		WithHint("[a:b] needs 0 <= a <= b <= %d", length)
}

func count(items []value.Value, sought value.Value) value.Value {
	var found int64
	for _, item := range items {
		if value.Equal(item, sought) {
			found++
		}
	}
	return value.Int(found)
}

func sum(items []value.Value) (total value.Value, err error) {
	for _, item := range items {
		switch item.Kind() {
		case value.Number:
		case value.Boolean:
			return total, needs(Sum, "numbers", item).WithHint("count(xs, true) counts booleans")
		default:
			return total, needs(Sum, "numbers", item)
		}
		if total, err = value.Add(total, item); err != nil {
			return total, err
		}
	}
	return total, nil
}

func extreme(op Op, items []value.Value) (best value.Value, err error) {
	if len(items) == 0 {
		return best, diag.Errorf("%s of an empty list", op)
	}
	best = items[0]
	if kind := best.Kind(); kind != value.Number && kind != value.Text {
		return best, needs(op, "numbers or strings", best)
	}
	for _, item := range items[1:] {
		order, err := compare(op, item, best)
		if err != nil {
			return best, err
		}
		if op == Min && order < 0 || op == Max && order > 0 {
			best = item
		}
	}
	return best, nil
}

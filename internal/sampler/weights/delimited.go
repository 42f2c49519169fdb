package weights

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"algco/internal/diag"
)

// delimitedRows reads CSV or TSV.
func (r *reader) delimitedRows() ([]row, error) {
	s := newSplitter(r.Source)
	r.separator = s.separator
	head, err := s.head(headRows)
	if err != nil || len(head) == 0 {
		return nil, err
	}
	l, err := r.findLayout(head)
	if err != nil {
		return nil, err
	}
	rows := r.roomForRows("\n")
	for seen := 0; ; seen++ {
		cells, err := s.next()
		if err != nil {
			return nil, err
		}
		if cells == nil {
			break
		}
		if seen < l.skipped {
			continue
		}
		next, err := r.rowOf(cells, l, len(rows) == 0)
		if err != nil {
			return nil, err
		}
		if rows, err = r.appendRow(rows, next); err != nil {
			return nil, err
		}
	}
	if len(rows) == 0 {
		return nil, r.rowErrorf(l.header, "the table has a header, but no rows with a number for a weight")
	}
	switch first := head[min(l.skipped, len(head)-1)].at(l.label); {
	case r.columns.Label != "":
	case l.weight == none:
		r.doubtSingleColumn(head, l.label)
	case l.header == nil && isOneOf(labelHeadings, first.text): // a number may be a heading, as in "name,2024"
		r.doubtHeader(first)
	}
	return rows, nil
}

func (r *reader) rowOf(cells record, l layout, isFirst bool) (row, error) {
	for column, c := range cells {
		if c.text != "" && (column >= len(l.used) || !l.used[column]) {
			return row{}, r.Errorf(c.offset, "this row has more cells than the first").
				WithHint("put quotes around a cell that holds %q; name the columns of a wider table with --label and --weight", r.separator)
		}
	}
	label := cells.at(l.label)
	if label.text == "" {
		return row{}, r.Errorf(label.offset, "the label of this row is missing").
			WithHint("remove the row if it holds totals or units")
	}
	if l.weight == none {
		return row{label.text, cell{text: "1", offset: label.offset}}, nil
	}
	next := row{label.text, cells.at(l.weight)}
	if isFirst && !next.weight.isNumber() {
		return row{}, r.badFirstRow(next, l)
	}
	return next, nil
}

// badFirstRow adds what may be wrong with the layout, since that shows in the first row.
func (r *reader) badFirstRow(first row, l layout) *diag.Error {
	e := r.notANumber(first)
	switch {
	case first.weight.text != "" && readingOf(first.label).isNumber:
		return e.WithHint("if the weights come first, give --label %d --weight %d", l.weight+1, l.label+1)
	case l.header == nil && first.weight.text != "":
		return e.WithHint("if this row is the header, give its heading to --weight")
	}
	return e
}

const confirmLabels = "--label 1 says that every row has a label"

func (r *reader) doubtHeader(first cell) {
	r.warn(r.Errorf(first.offset, "%s looks like a header, but is read as a label", quote(first.text)).
		WithHint("--label %s leaves it out; %s", quote(first.text), confirmLabels))
}

// doubtSingleColumn warns when a list of labels may have been meant as something else.
func (r *reader) doubtSingleColumn(head []record, column int) {
	if len(head) < 2 {
		return
	}
	first, rest := head[0].at(column), head[1:]
	all := func(holds func(cell) bool) bool {
		return !slices.ContainsFunc(rest, func(row record) bool { return !holds(row.at(column)) })
	}
	joined := regexp.MustCompile(`^[\d.]+ +\S|\S *[ |:=] *[\d.]+%?[ |]*$`)
	switch {
	case isOneOf(labelHeadings, first.text) || isOneOf(weightHeadings, first.text) || !first.isNumber() && all(cell.isNumber):
		r.doubtHeader(first)
	case all(func(c cell) bool { return !c.isNumber() && joined.MatchString(c.text) }):
		r.warn(r.rowErrorf(rest[0], "the table has one column, so its rows are equally likely labels").
			WithHint("a weight needs a comma, semicolon or tab before it; %s", confirmLabels))
	}
}

// withoutTotal drops a last row that is called a total and is one. If it is only near the sum, as rounded
// percentages are, it is refused; if far from it, it is a label like any other.
func (r *reader) withoutTotal(rows []row, whole []*big.Int) (kept int, err error) {
	const leastRows, nearness = 2, 50 // within 1/50
	last := len(rows) - 1
	name := strings.TrimPrefix(strings.ToLower(strings.TrimRight(rows[last].label, ": ")), "grand ")
	if last < leastRows || !isOneOf(totalLabels, name) {
		return len(rows), nil
	}
	gap := new(big.Int).Set(whole[last])
	for _, w := range whole[:last] {
		gap.Sub(gap, w)
	}
	switch at := rows[last].weight.offset; {
	case gap.Sign() == 0:
		r.warn(r.Errorf(at, "%s is the sum of the rows above it, and is left out", quote(rows[last].label)))
		return last, nil
	case gap.Mul(gap, big.NewInt(nearness)).CmpAbs(whole[last]) <= 0:
		return 0, r.Errorf(at, "%s looks like a totals row, but is not quite the sum of the others", quote(rows[last].label)).
			WithHint("remove it, or move it up if it is an outcome")
	}
	return len(rows), nil
}

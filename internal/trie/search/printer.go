package search

import "strconv"

// outputBuffer is how much output is gathered for one write: the size of a pipe on Linux.
const outputBuffer = 64 << 10

// The colours are GNU grep's, byte for byte, since editors parse them.
const (
	matchColor     = "\x1b[01;31m\x1b[K"
	nameColor      = "\x1b[35m\x1b[K"
	numberColor    = "\x1b[32m\x1b[K"
	separatorColor = "\x1b[36m\x1b[K"
	noColor        = "\x1b[m\x1b[K"
)

// record is a line to print.
type record struct {
	line           []byte // with its ending
	number, offset int64
	selected       bool // rather than context
	spans          []span
	matcher        Matcher // if set, it finds the spans
}

// printer formats results. It keeps the first failure to write, and writes nothing after it.
type printer struct {
	*Options
	buffer   []byte
	err      error
	input    input
	hasGroup bool // some lines have been printed
}

func newPrinter(o *Options) *printer { return &printer{Options: o} }

func (p *printer) startInput(in input) { p.input = in }

// isPlain reports whether lines are printed as they are.
func (p *printer) isPlain() bool {
	return p.Report == Lines && !p.input.showName && !p.Numbers && !p.Offsets && !p.Color && !p.JSON
}

func (p *printer) flush() error {
	p.send(p.buffer)
	p.buffer = p.buffer[:0]
	return p.err
}

func (p *printer) send(text []byte) {
	if p.err == nil && len(text) > 0 {
		_, p.err = p.Out.Write(text)
	}
}

func (p *printer) write(text []byte) {
	if len(p.buffer)+len(text) > outputBuffer {
		if p.flush() != nil || len(text) > outputBuffer {
			p.send(text)
			return
		}
	}
	p.buffer = append(p.buffer, text...)
}

func (p *printer) paint(color string) {
	if p.Color {
		p.buffer = append(p.buffer, color...)
	}
}

// startGroup comes before a selected line and the context that leads to it.
func (p *printer) startGroup(adjacent bool) {
	if p.Separate && p.hasGroup && !adjacent && !p.JSON {
		p.separator('-', '-')
		p.buffer = append(p.buffer, '\n')
	}
	p.hasGroup = true
}

func (p *printer) print(r *record) {
	switch {
	case p.Report == Matches:
		p.eachSpan(r, func(start, end int) { p.printMatch(r, start, end) })
	case p.JSON:
		p.printJSONLine(r)
	case p.Color:
		p.prefix(r, 0)
		at := 0
		p.eachSpan(r, func(start, end int) {
			p.write(r.line[at:start])
			p.highlight(r.line[start:end])
			at = end
		})
		p.write(r.line[at:])
	default:
		p.prefix(r, 0)
		p.write(r.line)
	}
}

func (p *printer) eachSpan(r *record, visit func(start, end int)) {
	for _, s := range r.spans {
		visit(int(s.start), int(s.end))
	}
	if r.matcher != nil {
		r.matcher.Spans(p.textOf(r), func(start, end int) bool {
			visit(start, end)
			return p.err == nil
		})
	}
}

func (p *printer) textOf(r *record) []byte { return p.Ending.Text(r.line[:len(r.line)-1]) }

func (p *printer) printMatch(r *record, start, end int) {
	if p.JSON {
		p.printJSONMatch(r, start, end)
		return
	}
	p.prefix(r, start)
	p.highlight(r.line[start:end])
	p.buffer = append(p.buffer, p.Ending.Terminator)
}

func (p *printer) highlight(match []byte) {
	p.paint(matchColor)
	p.write(match)
	p.paint(noColor)
}

// prefix prints the name, number and offset that are asked for, of what starts at a position of a line.
func (p *printer) prefix(r *record, at int) {
	mark := byte('-')
	if r.selected {
		mark = ':'
	}
	p.namePrefix(mark)
	if p.Numbers {
		p.numberPrefix(r.number, mark)
	}
	if p.Offsets {
		p.numberPrefix(r.offset+int64(at), mark)
	}
}

func (p *printer) namePrefix(mark byte) {
	if p.input.showName && !p.name() {
		p.separator(mark)
	}
}

// name prints the name of the input, and reports whether a NUL has ended it.
func (p *printer) name() (ended bool) {
	p.paint(nameColor)
	p.buffer = append(p.buffer, p.input.name()...)
	p.paint(noColor)
	if p.NullAfterName {
		p.buffer = append(p.buffer, 0)
	}
	return p.NullAfterName
}

func (p *printer) numberPrefix(n int64, mark byte) {
	if !p.Color {
		p.buffer = append(strconv.AppendInt(p.buffer, n, 10), mark)
		return
	}
	p.buffer = append(strconv.AppendInt(append(p.buffer, numberColor...), n, 10), noColor...)
	p.separator(mark)
}

func (p *printer) separator(marks ...byte) {
	p.paint(separatorColor)
	p.buffer = append(p.buffer, marks...)
	p.paint(noColor)
}

func (p *printer) printCount(n int64) {
	if p.JSON {
		p.startJSON()
		p.jsonNumber("count", n)
		p.endJSON()
		return
	}
	p.namePrefix(':')
	p.buffer = append(strconv.AppendInt(p.buffer, n, 10), '\n')
}

func (p *printer) printName() {
	if p.JSON {
		p.startJSON()
		p.endJSON()
	} else if !p.name() {
		p.buffer = append(p.buffer, '\n')
	}
}

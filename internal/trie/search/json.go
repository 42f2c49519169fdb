package search

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// The objects are written by hand: there may be millions, and reflection would take longer than the search.

func (p *printer) printJSONLine(r *record) {
	p.startJSONText(r, 0, p.textOf(r))
	p.buffer = append(p.buffer, `,"spans":[`...)
	opening := "["
	p.eachSpan(r, func(start, end int) {
		p.buffer = append(strconv.AppendInt(append(p.buffer, opening...), int64(start), 10), ',')
		p.buffer = strconv.AppendInt(p.buffer, int64(end), 10)
		p.write([]byte{']'})
		opening = ",["
	})
	p.buffer = append(p.buffer, ']')
	p.endJSON()
}

func (p *printer) printJSONMatch(r *record, start, end int) {
	p.startJSONText(r, start, r.line[start:end])
	p.endJSON()
}

// startJSONText starts the object for text, which lies at a position of a line.
func (p *printer) startJSONText(r *record, at int, text []byte) {
	p.startJSON()
	p.jsonNumber("line", r.number)
	p.jsonNumber("offset", r.offset+int64(at))
	if !r.selected {
		p.buffer = append(p.buffer, `,"context":true`...)
	}
	p.buffer = append(p.buffer, ',')
	p.jsonText("text", text)
}

func (p *printer) startJSON() {
	p.buffer = append(p.buffer, '{')
	p.jsonText("file", []byte(p.input.name()))
}

func (p *printer) endJSON() { p.write([]byte("}\n")) }

func (p *printer) jsonNumber(key string, n int64) {
	p.buffer = append(append(append(p.buffer, `,"`...), key...), `":`...)
	p.buffer = strconv.AppendInt(p.buffer, n, 10)
}

// jsonText writes a string. One that is not valid UTF-8 has U+FFFD for each bad byte, and is followed by its exact
// bytes under a second key.
func (p *printer) jsonText(key string, text []byte) {
	out := append(append(append(p.buffer, '"'), key...), `":"`...)
	if utf8.Valid(text) {
		p.buffer = append(appendEscaped(out, text), '"')
		return
	}
	out = appendEscaped(out, []byte(string([]rune(string(text)))))
	out = append(append(append(out, `","`...), key...), `_base64":"`...)
	p.buffer = append(base64.StdEncoding.AppendEncode(out, text), '"')
}

func appendEscaped(out, text []byte) []byte {
	copied := 0
	for i, b := range text {
		if b >= ' ' && b != '"' && b != '\\' {
			continue
		}
		out, copied = append(out, text[copied:i]...), i+1
		switch b {
		case '"', '\\':
			out = append(out, '\\', b)
		case '\t':
			out = append(out, `\t`...)
		default:
			out = fmt.Appendf(out, `\u%04x`, b)
		}
	}
	return append(out, text[copied:]...)
}

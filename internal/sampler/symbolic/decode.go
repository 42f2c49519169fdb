package symbolic

import (
	"encoding/binary"

	"algco/internal/sampler/poly"
	"algco/internal/value"
)

// A state is a decoded key.
type state struct {
	snapshot
	pauses   int
	args     []value.Value // of its draw
	counters []part        // what each variable of a polynomial stands for
	forms    []*form       // of each variable alone, kept from state to state
	rest     []byte        // of the key being read
}

func (m *Machine) decode(key []byte) {
	st := &m.loaded
	st.pauses, st.rest, st.counters = int(key[0]), key[1:], st.counters[:0]
	m.frames = m.frames[:0]
	for range st.number() {
		f := m.program[st.number()]
		m.open(f, st.number())
	}
	for i, f := range m.frames {
		for _, slot := range m.kept(i) {
			m.slots[f.base+slot] = st.cell(part{&f.sites[slot], wholeValue})
		}
		m.slots[f.base+f.carry()] = st.cell(part{&f.sites[f.carry()], wholeValue})
	}
	m.save(&st.snapshot)
}

func (st *state) number() int {
	n, width := binary.Uvarint(st.rest)
	st.rest = st.rest[width:]
	return int(n)
}

func (st *state) cell(p part) (c cell) {
	tag := st.rest[0]
	st.rest = st.rest[1:]
	switch tag {
	case firstTag:
		c.Value = p.site.first
	case valueTag:
		c.Value, st.rest = value.DecodeKey(st.rest)
	case counterTag:
		i := len(st.counters)
		if i == len(st.forms) {
			st.forms = append(st.forms, &form{kind: polynomial, poly: poly.Of(poly.Variable(i))})
		}
		st.counters, c.form = append(st.counters, p), st.forms[i]
	case summaryTag:
		p.item = lengthOrSum
		length := st.cell(p)
		c = summaryOf(length, st.cell(p), []part{p})
	default:
		items := make([]cell, st.number())
		for i := range items {
			if p.item == wholeValue {
				items[i] = st.cell(part{p.site, i})
			} else {
				items[i] = st.cell(p)
			}
		}
		c, _ = listOf(items) // it was within the limits when it was encoded
	}
	return c
}

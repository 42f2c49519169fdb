package machine

import "algco/internal/value"

// firstLandmark is the lap at which a loop is first suspected. Most read a bit or end before it.
const firstLandmark = 16

// watch finds a loop that comes back to the same state without reading a bit, by Brent's method: the state at each
// backward jump is compared with the one saved at the last power of two. One frame's slots are enough, because
// those of its callers cannot change while it runs.
type watch struct {
	run      int64 // in which the laps were counted: a bit has been read since any other
	laps     int64
	pc       int
	landmark []value.Value // the slots live at pc
}

// lap notes a backward jump to pc, and reports whether the loop is endless and the steps it took to check.
func (m *Machine) lap(f *frame, pc int, slots []value.Value) (endless bool, cost int64) {
	w := &f.watch
	if w.run != m.run {
		w.run, w.laps = m.run, 0
	}
	if w.laps++; w.laps < firstLandmark {
		return false, 0
	}
	if w.laps > firstLandmark && pc == w.pc {
		endless, cost = w.matches(f.Live[pc], slots)
	}
	if w.laps&(w.laps-1) == 0 {
		w.pc, w.landmark = pc, w.landmark[:0]
		for _, slot := range f.Live[pc] {
			w.landmark = append(w.landmark, slots[slot])
		}
		m.private.share(w.landmark...)
	}
	return endless, cost
}

// isPlainlyDifferent tells, without a traversal, most values that are not identical to be unequal too.
func isPlainlyDifferent(a, b value.Value) bool {
	_, small := a.Small()
	return small || a.Size() != b.Size() || a.Size() == 1 && !value.Equal(a, b)
}

// matches looks at the small values first, as one of them nearly always differs.
func (w *watch) matches(live []int, slots []value.Value) (same bool, cost int64) {
	for i, slot := range live {
		if now := slots[slot]; now != w.landmark[i] && isPlainlyDifferent(now, w.landmark[i]) {
			return false, 0
		}
	}
	for i, slot := range live {
		if now := slots[slot]; now != w.landmark[i] {
			cost += int64(now.Size())
			if !value.Equal(now, w.landmark[i]) {
				return false, cost
			}
		}
	}
	return true, cost
}

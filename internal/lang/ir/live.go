package ir

// ComputeLive fills in f.Live. It walks back from each read to the assignments that reach it, so the time taken
// is in proportion to the size of the answer, not to the code times the slots.
func (f *Func) ComputeLive() {
	predecessors := make([][]int, len(f.Code))
	readers := make([][]int, len(f.Slots))
	for pc, in := range f.Code {
		for _, next := range f.Successors(pc) {
			predecessors[next] = append(predecessors[next], pc)
		}
		for _, arg := range in.Args {
			if !arg.IsConst() {
				readers[arg.Slot] = append(readers[arg.Slot], pc)
			}
		}
	}
	f.Live = make([][]int, len(f.Code))
	for slot, pending := range readers {
		for len(pending) > 0 {
			pc := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if live := f.Live[pc]; len(live) > 0 && live[len(live)-1] == slot {
				continue
			}
			f.Live[pc] = append(f.Live[pc], slot)
			for _, before := range predecessors[pc] {
				if f.Code[before].Dst != slot {
					pending = append(pending, before)
				}
			}
		}
	}
}

package pipeline

import (
	"iter"
	"strconv"

	"algco/internal/domain"
)

// running is the engine: it folds from the left, and keeps no element that it has passed on.
type running struct {
	Query
	in    *Input
	total *total
	known Answer
}

func (r *running) keeps(e Element) bool { return r.Op == Map || r.Op == Filter && holds(e) }

func (r *running) results() iter.Seq[Element] {
	return func(yield func(Element) bool) {
		for e, ok := r.in.next(); ok; e, ok = r.in.next() {
			if r.keeps(e) && !yield(e) {
				return
			}
		}
	}
}

func (r *running) advance() (Element, bool) {
	e, ok := r.in.next()
	switch {
	case !ok:
	case r.keeps(e):
		r.known.Results = append(r.known.Results, e)
	case r.Op == Sum:
		r.in.err = r.total.add(e.Result)
	case r.isSettledBy(e):
		r.known = Answer{Verdict: domain.Yes, Witness: new(e)}
		if r.Op == Forall {
			r.known.Verdict = domain.No
		}
	}
	return e, ok
}

func (r *running) answer() (Answer, error) {
	switch r.Op {
	case Length:
		return Answer{Total: strconv.Itoa(r.in.count)}, nil
	case Sum:
		sum, err := r.total.text()
		return Answer{Total: sum}, err
	default:
		return r.known, nil
	}
}

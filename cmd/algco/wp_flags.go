package main

import (
	"context"
	"errors"
	"math/big"
	"strings"

	"algco/internal/diag"
	"algco/internal/lang"
	"algco/internal/sampler/solver"
)

// parseRational reads 0.1, 1e-12, 1/3 or 2^-64, exactly.
func parseRational(text string) (*big.Rat, bool) {
	v, err := lang.Constant(context.Background(), diag.Source{Text: text})
	return v.Rat(), err == nil && v.Rat() != nil
}

// precisionFlag is --precision.
type precisionFlag struct {
	width *big.Rat
	text  string
}

func (p *precisionFlag) Type() string   { return "number" }
func (p *precisionFlag) String() string { return p.text }

func (p *precisionFlag) Set(text string) error {
	width, ok := parseRational(text)
	if !ok || width.Sign() < 0 {
		return errors.New("must be a number from 0, such as 1e-6")
	}
	p.width, p.text = width, text
	return nil
}

// rangeFlag is --range. Its Range is nil until it is given.
type rangeFlag struct {
	*solver.Range
	text string
}

func (r *rangeFlag) Type() string   { return "range" }
func (r *rangeFlag) String() string { return r.text }

func (r *rangeFlag) Set(text string) error {
	end := func(text, infinity string) (*big.Rat, bool) {
		if strings.TrimSpace(text) == infinity {
			return nil, true
		}
		return parseRational(text)
	}
	from, to, _ := strings.Cut(text, "..")
	lo, loOK := end(from, "-inf")
	hi, hiOK := end(to, "inf")
	switch {
	case !loOK || !hiOK:
		return errors.New("must be LO..HI, such as 0..100 or 0..inf")
	case lo != nil && hi != nil && lo.Cmp(hi) > 0:
		return errors.New("LO must not be above HI")
	}
	r.Range, r.text = &solver.Range{Lo: lo, Hi: hi}, text
	return nil
}

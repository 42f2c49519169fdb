package main

import (
	"context"
	"fmt"

	"algco/internal/sampler/walk"
)

func (out *sampleOutput) printCheck(context.Context, []walk.Count) error { return nil }
func (out *sampleOutput) printStats(context.Context) error               { return nil }

func plural(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"algco/internal/render"
)

func TestSieveProgressShowsBeforeTheFirstReportAndIsCleared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		line := render.NewProgress(&screen, render.Style{Terminal: true, Columns: 80})
		engine, stop := watchedEngine{line: line}.watch()
		time.Sleep(time.Second)
		engine.Progress(0.5)
		time.Sleep(time.Second)
		stop()
		shown := screen.String()
		if !strings.Contains(shown, " 0%") || !strings.Contains(shown, "50%") || !strings.HasSuffix(shown, "\r\x1b[K") {
			t.Errorf("the terminal got %q", shown)
		}
	})
}

package main

import (
	"strings"
	"testing"
	"time"
)

func TestOutputsMustAgree(t *testing.T) {
	w := &workspace{folder: t.TempDir()}
	long := peer{name: "seq", command: "seq 1000"}
	for _, c := range []struct {
		comparison
		agree bool
	}{
		{comparison{ours: "seq 1000", peers: []peer{long}}, true},
		{comparison{ours: "seq 999; echo 1001", peers: []peer{long}}, false},
		{comparison{ours: "seq 999; echo 1001", peers: []peer{long}, digest: "wc -l", want: "1000"}, true},
		{comparison{ours: "echo 2", want: "3"}, false},
		{comparison{ours: "echo 2; exit 2", want: "2"}, false},
		{comparison{ours: "echo 2"}, false},
	} {
		if _, err := w.measure(c.comparison, 1); (err == nil) != c.agree {
			t.Errorf("%s: %v", c.ours, err)
		}
	}
}

func TestAMissIsReported(t *testing.T) {
	r := result{cost: cost{2 * time.Second, 10}, peerName: "p", peerCost: cost{time.Second, 10}}
	r.target = target{ratio: 1.5, megabytes: 32}
	if got := r.verdicts(); !strings.HasPrefix(got, "1.5 × **missed**; 32 MB met") {
		t.Errorf("got %s", got)
	}
}

package diag

import (
	"fmt"
	"testing"
)

func TestSourceErrorCountsCharacters(t *testing.T) {
	e := Source{Name: "f", Text: "one\r\nçé!\r\nthree"}.Errorf(9, "bad %s", "mark")
	if e.Error() != "f:2:3: bad mark" || e.Excerpt != "çé!" {
		t.Errorf("got %q with excerpt %q", e, e.Excerpt)
	}
}

func TestUndecidedSurvivesWrapping(t *testing.T) {
	if !IsUndecided(fmt.Errorf("outer: %w", Undecidedf("limit"))) || IsUndecided(Errorf("mistake")) {
		t.Error("only limits are undecided")
	}
}

func TestSuggest(t *testing.T) {
	names := []string{"flip", "floor", "uniform", "n"}
	for typed, want := range map[string]string{"filp": "flip", "Unifrom": "uniform", "N": "n", "x": "", "zebra": ""} {
		if got := Suggest(typed, names); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", typed, got, want)
		}
	}
}

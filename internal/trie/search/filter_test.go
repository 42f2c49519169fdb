package search

import "testing"

func TestGlobs(t *testing.T) {
	for _, c := range []struct {
		glob, path string
		fits       bool
	}{
		{"*.go", "a/b.go", true}, {"*.go", "b.got", false}, {"b.go", "ab.go", false}, {"a/*.go", "x/a/b.go", true},
		{"?.c", "é.c", true}, {"[!a]", "b", true}, {"[^a]", "a", false}, {"[[:digit:]]x", "7x", true}, {"[]a]", "]", true},
		{`\*`, "*", true}, {`\*`, "a", false}, {"[a", "[a", true}, {`a\`, `a\`, true}, {"(a|b)+", "(a|b)+", true},
	} {
		var f Filter
		if err := f.Include(c.glob); err != nil || f.allows(c.path, false) != c.fits {
			t.Errorf("%q on %q: error %v, or it does not give %v", c.glob, c.path, err, c.fits)
		}
	}
}

// FuzzGlob checks that any glob is either refused, or splits the files between --include and --exclude.
func FuzzGlob(f *testing.F) {
	f.Add(`*.[!ch]\?`, "a/b.o?")
	f.Add("[[:alpha:]-\xff", "x")
	f.Fuzz(func(t *testing.T, glob, path string) {
		var only, others Filter
		if only.Include(glob) == nil && others.Exclude(glob) == nil && only.allows(path, false) == others.allows(path, false) {
			t.Errorf("%q both fits %q and does not", glob, path)
		}
	})
}

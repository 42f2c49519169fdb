package diag

import "strings"

// longestSuggestion keeps the quadratic comparison away from names that nobody typed by hand.
const longestSuggestion = 64

// Suggest returns the candidate that name is most likely a misspelling of, or "" if none is near.
func Suggest(name string, candidates []string) string {
	typed := []rune(strings.ToLower(name))
	if len(typed) > longestSuggestion {
		return ""
	}
	best, bestDistance := "", min((len(typed)+1)/3, 3)+1
	for _, candidate := range candidates {
		if d := editDistance(typed, []rune(strings.ToLower(candidate))); d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// Suggesting sets a "did you mean" hint if a candidate is near name, and returns e.
func (e *Error) Suggesting(name string, candidates []string) *Error {
	if near := Suggest(name, candidates); near != "" {
		return e.WithHint("did you mean %s?", near)
	}
	return e
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	twoBack, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		current[0] = i + 1
		for j := range b {
			substitute := previous[j]
			if a[i] != b[j] {
				substitute++
			}
			current[j+1] = min(substitute, previous[j+1]+1, current[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], twoBack[j-1]+1)
			}
		}
		twoBack, previous, current = previous, current, twoBack
	}
	return previous[len(b)]
}

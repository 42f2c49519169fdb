package main

import (
	"bufio"
	"fmt"
	"math/big"
	"time"
)

// flatMegabytes is the binary with its buffers, and no room for the words.
const flatMegabytes = 32

func questionsSuite() suite {
	equiv := func(name, a, b string, limit time.Duration) comparison {
		return comparison{
			name: name, ours: fmt.Sprintf("algco regex equiv '%s' '%s'", a, b), want: "equivalent", target: target{time: limit},
		}
	}
	const validatorLimit = 50 * time.Millisecond
	policy := policyCount(1000, 26, 26, 10, 8).String()
	return suite{name: "regex questions", comparisons: []comparison{
		equiv("`equiv`, two IPv4 validators",
			`((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])`,
			`((25[0-5]|(2[0-4]|1\d|[1-9]|)\d)\.?\b){4}&~(.*\.)`, validatorLimit),
		equiv("`equiv`, two date validators",
			`\d{4}-((0[13578]|1[02])-(0[1-9]|[12]\d|3[01])|(0[469]|11)-(0[1-9]|[12]\d|30)|02-(0[1-9]|[12]\d))`,
			`\d{4}-(0\d|1[0-2])-([0-2]\d|3[01])&~(.*-00.*|.*-(0[2469]|11)-31|.*-02-30)`, validatorLimit),
		equiv("`equiv`, two e-mail validators",
			`[\w+-]+(\.[\w+-]+)*@([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]{2,63}`,
			`([\w.+-]+&~(\..*|.*\.|.*\.\..*))@(([a-z0-9-]{1,63}&~(-.*|.*-))\.)+[a-z][a-z]{1,62}`, validatorLimit),
		equiv("`equiv`, 32,768 states", `(a|b)*a(a|b){14}`, `(a*b*)*a[ab]{14}`, 500*time.Millisecond),
		disjointRoutes(50, target{time: 2 * time.Second}),
		disjointRoutes(500, target{}),
		{
			name: "`count --length 1000`, four required classes", digest: "tail -c 61", want: policy[len(policy)-60:],
			ours:   `algco regex count --length 1000 '.*[a-z].*&.*[A-Z].*&.*[0-9].*&.*[!@#$%^*?].*'`,
			target: target{time: 100 * time.Millisecond},
		},
		{
			name: "`enum`, 5e7 words", ours: `algco regex enum -n 5e7 '[a-z]+&~(.*(aa|q[^u]).*)'`, digest: "wc -l", want: "50000000",
			target: target{time: 10 * time.Second, megabytes: flatMegabytes},
		},
	}}
}

// disjointRoutes has six routes for each resource, among which two pairs overlap.
func disjointRoutes(resources int, limits target) comparison {
	routes := []string{"/?", `/\d+`, "/[a-z][a-z0-9-]*", "/search", `/[^/]+/files/.+\.(png|jpe?g)`, `/[0-9a-f]{8}/files/.*`}
	table := input{name: fmt.Sprintf("routes%d.txt", resources), generate: func(w *bufio.Writer) {
		for i := range resources {
			for _, route := range routes {
				fmt.Fprintf(w, "/api/v[12]/resource%d%s\n", i, route)
			}
		}
	}}
	return comparison{
		name: fmt.Sprintf("`disjoint`, %d routes", resources*len(routes)), inputs: []input{table}, target: limits,
		ours: "algco regex disjoint -f " + table.name + " || test $? = 1", digest: "wc -l", want: fmt.Sprint(2 * resources),
	}
}

// policyCount counts the printable ASCII words with a character from each of some disjoint classes, by inclusion
// and exclusion.
func policyCount(length int64, classSizes ...int64) *big.Int {
	var count func(chars int64, required []int64) *big.Int
	count = func(chars int64, required []int64) *big.Int {
		if len(required) == 0 {
			return new(big.Int).Exp(big.NewInt(chars), big.NewInt(length), nil)
		}
		return new(big.Int).Sub(count(chars, required[1:]), count(chars-required[0], required[1:]))
	}
	return count('~'-' '+1, classSizes)
}

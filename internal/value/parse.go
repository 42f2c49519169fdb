package value

import (
	"math/big"
	"strconv"
	"strings"
)

const (
	// maxDigits is a little more than maxBits can hold: longer numerals are refused unread.
	maxDigits = maxBits/3 + 1
	// maxSmallDigits always fit a machine integer.
	maxSmallDigits = 18
)

// ParseNumber reads a whole text as an exact number: 7, -0.1, .5, 1e-20, 1_000 or 1/3. The error is ErrNotNumber
// or a LimitError.
func ParseNumber(text string) (Value, error) {
	if n, ok := parseDigits(text); ok {
		return Int(n), nil
	}
	above, below, isFraction := strings.Cut(text, "/")
	top, topOK := splitNumeral(above)
	if !isFraction && topOK {
		return top.value()
	}
	bottom, bottomOK := splitNumeral(below)
	if !topOK || !bottomOK || strings.Trim(bottom.digits, "0") == "" || below[0] == '-' || below[0] == '+' {
		return Value{}, ErrNotNumber
	}
	num, err := top.value()
	if err != nil {
		return Value{}, err
	}
	den, err := bottom.value()
	if err != nil {
		return Value{}, err
	}
	return Div(num, den)
}

// parseDigits is the fast path for a short run of digits.
func parseDigits(text string) (n int64, ok bool) {
	if text == "" || len(text) > maxSmallDigits {
		return 0, false
	}
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return n, true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// numeral stands for ±digits × 10^exponent.
type numeral struct {
	negative bool
	digits   string
	exponent int64
}

func splitNumeral(text string) (n numeral, ok bool) {
	n.negative, text = cutSign(text)
	whole, text := cutDigits(text)
	fraction := ""
	if rest, found := strings.CutPrefix(text, "."); found {
		fraction, text = cutDigits(rest)
	}
	if text != "" && (text[0] == 'e' || text[0] == 'E') {
		negative, rest := cutSign(text[1:])
		var digits string
		if digits, text = cutDigits(rest); digits == "" {
			return n, false
		}
		n.exponent, _ = strconv.ParseInt(digits, 10, 48) // out of range gives the largest, which is refused later
		if negative {
			n.exponent = -n.exponent
		}
	}
	n.digits = whole + fraction
	n.exponent -= int64(len(fraction))
	return n, text == "" && n.digits != ""
}

func cutSign(text string) (negative bool, rest string) {
	if rest, negative = strings.CutPrefix(text, "-"); negative {
		return true, rest
	}
	return false, strings.TrimPrefix(text, "+")
}

// cutDigits takes the leading digits, which single underscores may separate.
func cutDigits(text string) (digits, rest string) {
	end := 0
	for end < len(text) && (isDigit(text[end]) || text[end] == '_' && end > 0 && end+1 < len(text) && isDigit(text[end+1])) {
		end++
	}
	return strings.ReplaceAll(text[:end], "_", ""), text[end:]
}

func (n numeral) value() (Value, error) {
	significant := strings.TrimRight(n.digits, "0")
	exponent := n.exponent + int64(len(n.digits)-len(significant))
	if significant = strings.TrimLeft(significant, "0"); significant == "" {
		return Int(0), nil
	}
	if len(significant) > maxDigits || magnitude(exponent) > maxDigits {
		return Value{}, numberTooLarge()
	}
	if small, ok := parseDigits(significant); ok && magnitude(exponent) <= maxSmallDigits {
		return n.scale(small, exponent)
	}
	digits, _ := new(big.Int).SetString(significant, 10)
	if n.negative {
		digits.Neg(digits)
	}
	scale := new(big.Int).Exp(big.NewInt(10), new(big.Int).SetUint64(magnitude(exponent)), nil)
	if exponent < 0 {
		return limited(new(big.Rat).SetFrac(digits, scale))
	}
	return limited(new(big.Rat).SetInt(digits.Mul(digits, scale)))
}

// scale is value for digits and a power of ten that fit machine integers.
func (n numeral) scale(digits, exponent int64) (Value, error) {
	if n.negative {
		digits = -digits
	}
	power := int64(1)
	for range magnitude(exponent) {
		power *= 10
	}
	if exponent < 0 {
		return Fraction(digits, power), nil
	}
	return Mul(Int(digits), Int(power))
}

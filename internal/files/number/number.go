// Package number parses the numbers of data files: finite decimals with an optional exponent.
// Unlike [strconv.ParseFloat] it refuses NaN, infinities, hexadecimal and underscores.
package number

import "strconv"

// A mantissa below 2⁵³ and a power of ten up to 10²² are both exact in a float64, so their
// product or quotient is rounded once and is therefore correctly rounded.
const (
	maxExactMantissa = 1 << 53
	maxExactPower    = 22
	// maxDigits is how many digits a uint64 holds without overflow.
	maxDigits = 19
	// hugeExponent is where an exponent stops being accumulated, so that it cannot overflow.
	hugeExponent = 1 << 27
)

var powersOfTen = [maxExactPower + 1]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// IsFinite reports whether v is neither NaN nor infinite.
func IsFinite(v float64) bool { return v-v == 0 }

// Parse returns the value of text, and whether all of text is one finite number.
func Parse[T string | []byte](text T) (float64, bool) {
	value, length := Scan(text)
	return value, length > 0 && length == len(text)
}

// Scan returns the finite number that text begins with and its length in bytes.
// The length is 0 if there is no such number.
func Scan[T string | []byte](text T) (value float64, length int) {
	negative, start := scanSign(text, 0)
	mantissa, end := scanDigits(text, start, 0)
	digits, power := end-start, 0
	if end < len(text) && text[end] == '.' {
		start = end + 1
		mantissa, end = scanDigits(text, start, mantissa)
		digits, power = digits+end-start, start-end
	}
	if digits == 0 {
		return 0, 0
	}
	if end < len(text) && text[end]|0x20 == 'e' {
		var exponent int
		exponent, end = scanExponent(text, end)
		power += exponent
	}
	if digits > maxDigits || mantissa >= maxExactMantissa || power < -maxExactPower || power > maxExactPower {
		return parseSlowly(string(text[:end]))
	}
	value = float64(int64(mantissa))
	if power < 0 {
		value /= powersOfTen[-power]
	} else {
		value *= powersOfTen[power]
	}
	if negative {
		value = -value
	}
	return value, end
}

func scanSign[T string | []byte](text T, at int) (negative bool, end int) {
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		return text[at] == '-', at + 1
	}
	return false, at
}

func scanDigits[T string | []byte](text T, at int, sum uint64) (total uint64, end int) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		sum = sum*10 + uint64(text[at]-'0')
	}
	return sum, at
}

// scanExponent reads the exponent whose letter is text[at]. A letter without digits is not consumed.
func scanExponent[T string | []byte](text T, at int) (exponent, end int) {
	negative, start := scanSign(text, at+1)
	for end = start; end < len(text) && text[end]-'0' <= 9; end++ {
		exponent = min(exponent*10+int(text[end]-'0'), hugeExponent)
	}
	switch {
	case end == start:
		return 0, at
	case negative:
		return -exponent, end
	}
	return exponent, end
}

func parseSlowly(text string) (value float64, length int) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, 0
	}
	return value, len(text)
}

package report

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// roundTicks labels the multiples of 1, 2 or 5 times a power of ten. The library's own would count iterations as 2.50, 12.50.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	// mostSteps keeps long labels apart.
	const mostSteps = 7
	least := (high - low) / mostSteps
	if !(least > 1e-11*max(math.Abs(low), math.Abs(high), 1e-280)) {
		return []plot.Tick{{Value: low, Label: strconv.FormatFloat(low, 'g', 6, 64)}}
	}
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= least {
			step *= factor
			break
		}
	}
	for k := int64(math.Ceil(low / step)); float64(k)*step <= high; k++ {
		value := float64(k) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: tickLabel(value, step)})
	}
	return ticks
}

// tickLabel gives the multiples of a step equally many decimals, or an exponent where they would be long.
func tickLabel(value, step float64) string {
	switch {
	case value == 0:
		return "0"
	case step >= 1e-4 && step < 1e6:
		// The margin keeps a rounded power of ten from gaining a decimal.
		return strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
	}
	// Twelve digits hide the rounding of the multiple.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 11, 64), 64)
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}

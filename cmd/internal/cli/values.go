package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// value is a flag that is parsed and checked as it is set.
type value struct {
	kind, text string
	set        func(text string) error
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }
func (v *value) Set(text string) error {
	v.text = text
	return v.set(text)
}

// Func adds a flag that set parses. Kind names its value in the help, and shown is its default there.
func Func(cmd *cobra.Command, name, short, kind, shown, usage string, set func(text string) error) {
	cmd.Flags().VarP(&value{kind: kind, text: shown, set: set}, name, short, usage)
}

// Range is the numbers that a flag accepts.
type Range struct {
	holds func(float64) bool
	words string
}

// The ranges.
var (
	Positive    = Range{func(v float64) bool { return v >= 1e-300 }, "a positive number"}
	NotNegative = Range{func(v float64) bool { return v >= 0 }, "a number that is not negative"}
	Fraction    = Range{func(v float64) bool { return v > 0 && v < 1 }, "a number above 0 and below 1"}
)

// Parse reads a finite number in the range.
func (r Range) Parse(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(v, 0) || !r.holds(v) {
		return 0, errors.New("it must be " + r.words)
	}
	return v, nil
}

// Number adds a flag for a number in a range. Its default is what dst holds.
func Number(cmd *cobra.Command, dst *float64, name, short string, r Range, usage string) {
	Func(cmd, name, short, "number", strconv.FormatFloat(*dst, 'g', -1, 64), usage, func(text string) (err error) {
		*dst, err = r.Parse(text)
		return err
	})
}

// Numbers adds a flag for a list of positive numbers.
func Numbers(cmd *cobra.Command, dst *[]float64, name, usage string) {
	Func(cmd, name, "", "list", "", usage, func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			v, err := Positive.Parse(strings.TrimSpace(item))
			if err != nil {
				return errors.New("it must be positive numbers with commas between")
			}
			*dst = append(*dst, v)
		}
		return nil
	})
}

// Count adds a flag for a whole number from least to most. Its default is what dst holds.
func Count(cmd *cobra.Command, dst *int, name string, least, most int, usage string) {
	Func(cmd, name, "", "count", strconv.Itoa(*dst), usage, func(text string) (err error) {
		if *dst, err = strconv.Atoi(text); err != nil || *dst < least || *dst > most {
			return fmt.Errorf("it must be a whole number from %d to %d", least, most)
		}
		return nil
	})
}

// Choice adds a flag for an enumeration whose values, from zero up, have the given words.
func Choice[T ~int](cmd *cobra.Command, dst *T, name string, words []string, usage string) {
	Func(cmd, name, "", strings.Join(words, "|"), words[*dst], usage, func(text string) error {
		at := slices.Index(words, text)
		if at < 0 {
			return errors.New("it must be one of " + strings.Join(words, ", "))
		}
		*dst = T(at)
		return nil
	})
	complete(cmd, name, words)
}

func complete(cmd *cobra.Command, flag string, words []string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// Package sampling draws the coordinates of the randomised methods.
package sampling

import (
	"math/bits"
	"math/rand/v2"
)

// Source is a seeded stream of random numbers. Streams of one seed are independent.
type Source struct{ rand.PCG }

// NewSource returns one stream of a seed.
func NewSource(seed uint64, stream int) *Source {
	s := &Source{}
	s.Seed(seed, 0x9e3779b97f4a7c15+uint64(stream))
	return s
}

// Below returns a number from 0 to n−1.
func (s *Source) Below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Float returns a number from 0 up to 1.
func (s *Source) Float() float64 { return float64(s.Uint64()>>11) / (1 << 53) }

// Shuffle puts items in random order.
func (s *Source) Shuffle(items []int32) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

// Range returns 0, 1, …, n−1 in the memory of buffer.
func Range(buffer []int32, n int) []int32 {
	buffer = buffer[:0]
	for i := range int32(n) {
		buffer = append(buffer, i)
	}
	return buffer
}

// Draw returns n items in random order, in the memory of buffer, each in proportion to its weight.
// It samples systematically: every item comes its expected number of times, rounded up or down,
// which leaves none to wait as long as independent draws would.
func (s *Source) Draw(buffer []int32, weights []float64, n int) []int32 {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	buffer = buffer[:0]
	due := s.Float()
	for i, w := range weights {
		for due += w / total * float64(n); due >= 1; due-- {
			buffer = append(buffer, int32(i))
		}
	}
	s.Shuffle(buffer)
	return buffer
}

package maxcd

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/linalg/sampling"
	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/internal/testkit"
)

func TestTheSidesOfAPhaseShareNoClass(t *testing.T) {
	const blocks, entries = 2000, 30
	for _, classes := range []int{4, 20, 64, 105} {
		s, rng := &solver{Program: &maxsum.Program{Operator: &maxsum.Operator{}}, random: sampling.NewSource(1, 0)}, testkit.Rand(classes)
		s.Classes, s.set.first = classes, []int32{0}
		for b := range blocks {
			for _, class := range rng.Perm(classes)[:2+b%2] {
				s.set.pieces = append(s.set.pieces, piece{class: int32(class), index: make([]int32, entries), value: slices.Repeat([]float64{float64(b)}, entries)})
				s.current.dual, s.set.entries = append(s.current.dual, float64(b)), s.set.entries+entries
			}
			s.set.blocks, s.set.first = append(s.set.blocks, int32(b)), append(s.set.first, int32(len(s.set.pieces)))
		}
		s.arrange()
		require.Greater(t, len(s.set.phases), 1)
		var swept []int32
		for _, p := range s.set.phases {
			owner := map[int32]int{}
			for side := range 2 {
				for b := p.ends[side]; b < p.ends[side+1]; b++ {
					swept = append(swept, s.set.blocks[b])
					for o := s.set.first[b]; o < s.set.first[b+1]; o++ {
						class := s.set.pieces[o].class
						require.NotEqual(t, 2-side, owner[class])
						owner[class] = 1 + side
						require.Equal(t, []int32{s.set.blocks[b], s.set.blocks[b]}, []int32{int32(s.current.dual[o]), int32(s.set.pieces[o].value[0])})
					}
				}
			}
		}
		slices.Sort(swept)
		require.Equal(t, sampling.Range(nil, blocks), swept)
	}
}

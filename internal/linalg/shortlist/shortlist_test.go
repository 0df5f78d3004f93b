package shortlist

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestListKeepsTheHighestScores(t *testing.T) {
	var list List
	for limit := range 30 {
		list.Reset(limit)
		for _, item := range rand.New(rand.NewPCG(1, uint64(limit))).Perm(20) {
			list.Offer(item, -float64(item))
		}
		want := make([]int, min(limit, 20))
		for i := range want {
			want[i] = i
		}
		require.Equal(t, want, list.Items())
	}
}

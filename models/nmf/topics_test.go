package nmf_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/models/nmf"
)

// In a planted corpus each topic has ownWords that no other uses. After those come words that all use, and then rare ones.
const ownWords, commonWords, rareWords = 10, 40, 200

// plantCorpus draws each document mostly from one topic. The first is empty, and the second has one word.
func plantCorpus(seed, topics int) *mat.Dense {
	const length = 40
	rng, common := testkit.Rand(seed), topics*ownWords
	counts := mat.NewDense(150*topics, common+commonWords+rareWords, nil)
	counts.Set(1, 0, 5)
	for i := 2; i < 150*topics; i++ {
		row := counts.RawRowView(i)
		for range length {
			topic := i % topics
			if rng.Float64() < 0.3 {
				topic = rng.IntN(topics)
			}
			switch kind := rng.Float64(); {
			case kind < 0.01:
				row[common+commonWords+rng.IntN(rareWords)]++
			case kind < 0.25:
				// Without this floor some common words would be all but anchors themselves.
				row[common+rng.IntN(commonWords)]++
			case kind < 0.5:
				row[common+(7*topic+min(rng.IntN(commonWords), rng.IntN(commonWords)))%commonWords]++
			default:
				row[topic*ownWords+rng.IntN(ownWords)]++
			}
		}
	}
	return counts
}

func TestEveryPlantedTopicGetsAnAnchor(t *testing.T) {
	for seed, topics := range []int{2, 3, 5, 8} {
		found, err := nmf.FindTopics(t.Context(), table(t, plantCorpus(seed, topics)), nmf.TopicOptions{Rank: topics})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, found.Status)
		planted := map[int]bool{}
		for k, anchor := range found.Anchors {
			require.Less(t, anchor, topics*ownWords)
			planted[anchor/ownWords] = true
			require.InDelta(t, 1, floats.Sum(found.Words.RawRowView(k)), 1e-9)
			require.InEpsilon(t, 1/float64(topics), found.Shares[k], 0.25)
			for _, word := range found.Top(k, ownWords/2) {
				require.Equal(t, anchor/ownWords, word/ownWords)
			}
		}
		require.Len(t, planted, topics)
	}
}

func TestEqualDocumentsAreOneTopic(t *testing.T) {
	found, err := nmf.FindTopics(t.Context(), table(t, mat.NewDense(3, 2, []float64{1, 1, 1, 1, 1, 1})), nmf.TopicOptions{Rank: 2})
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{1}, found.Shares, 1e-12)
	require.InDeltaSlice(t, []float64{0.5, 0.5}, found.Words.RawRowView(0), 1e-12)
	require.Len(t, found.Warnings, 1)
}

func TestDocumentsGetTheSharesOfTheirTopics(t *testing.T) {
	const topics = 5
	for _, sweeps := range []int{0, 10} {
		found, err := nmf.FindTopics(t.Context(), table(t, plantCorpus(1, topics)), nmf.TopicOptions{Rank: topics, Refine: sweeps, DocumentShares: true})
		require.NoError(t, err)
		require.IsNonIncreasing(t, found.Shares)
		for k, anchor := range found.Anchors {
			require.InDelta(t, 1, floats.Sum(found.Words.RawRowView(k)), 1e-9)
			require.Equal(t, anchor/ownWords, found.Top(k, 1)[0]/ownWords)
		}
		require.Zero(t, floats.Sum(found.Documents.RawRowView(0)))
		right := 0
		for i := 2; i < 150*topics; i++ {
			require.InDelta(t, 1, floats.Sum(found.Documents.RawRowView(i)), 1e-9)
			if found.Anchors[floats.MaxIdx(found.Documents.RawRowView(i))]/ownWords == i%topics {
				right++
			}
		}
		require.Greater(t, right, 145*topics)
	}
}

package nmf

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/shortlist"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/internal/verdict"
	"github.com/sparselp/sparselp/lp"
	"github.com/sparselp/sparselp/solve"
	"github.com/sparselp/sparselp/sparse"
)

// TopicOptions say how to find topics.
type TopicOptions struct {
	// Rank is the number of topics.
	Rank int
	// MinDocuments is how many documents a word must be in to be an anchor. Zero chooses it from the corpus.
	MinDocuments int
	Method       Method
	// Refine is how many sweeps of ordinary NMF on tf-idf improve the anchors' topics.
	Refine int
	// DocumentShares asks for Topics.Documents.
	DocumentShares bool
	Settings       solve.Settings
}

// Topics is a corpus as distributions over its words.
type Topics struct {
	// Summary is that of the linear program that picked the anchors.
	lp.Summary
	// Anchors has each topic's anchor word, as a column of the data's X. The most used topics come first.
	Anchors []int
	// Words has a row per topic, with the probability of each column. Shares has the part of the corpus that each accounts for.
	Words  *mat.Dense
	Shares []float64
	// Documents, if asked for, has each document's shares of the topics. One that no topic explains has zeros.
	Documents *mat.Dense
	// MinDocuments is the one that was given or chosen.
	MinDocuments int
	Warnings     []string
	// idf is set once the topics are refined.
	idf []float64
}

// FindTopics follows Arora and others, "A Practical Algorithm for Topic Modeling with Provable Guarantees", 2013. The data has
// the counts of a document in each row. A word is described by the words that it occurs with, which is a mixture of the topics'
// own such descriptions. An anchor belongs to one topic only, so the anchors are the corners, and the mixtures give the topics.
func FindTopics(ctx context.Context, data *datasets.Dataset, options TopicOptions) (*Topics, error) {
	if _, err := oriented(data, Samples); err != nil {
		return nil, err
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	team := parallel.NewTeam(options.Settings.Threads)
	defer team.Close()
	c, err := newCorpus(data.X, team)
	if err != nil {
		return nil, err
	}
	t := &Topics{MinDocuments: cmp.Or(options.MinDocuments, c.enoughDocuments(options.Rank))}
	words := c.wordsIn(t.MinDocuments)
	if options.Rank < 2 || options.Rank > min(len(words), mostTopics) {
		return nil, fmt.Errorf("the rank is %d, and %d words are in at least %d documents; it must be from 2 to as many, and at most %d, so lower it or Options.MinDocuments",
			options.Rank, len(words), t.MinDocuments, mostTopics)
	}
	places, err := c.embed(ctx, words, options.Rank-1)
	if err != nil {
		return nil, err
	}
	words = c.outermost(places, words, options.Rank)
	candidates, err := asMixtures(places, words)
	if err != nil {
		return nil, err
	}
	picked, err := Fit(ctx, candidates, Options{Rank: options.Rank, Unreduced: true, Method: options.Method, Settings: options.Settings})
	if err != nil {
		return nil, err
	}
	for _, place := range picked.Anchors() {
		t.Anchors = append(t.Anchors, words[place])
	}
	if t.Summary = picked.Summary; len(t.Anchors) < options.Rank && !verdict.Stopped(t.Status) {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%d topics explain the corpus, so there are fewer than the rank %d", len(t.Anchors), options.Rank))
	}
	if err := t.recover(c, places); err != nil || options.Refine <= 0 && !options.DocumentShares {
		return t, err
	}
	return t, t.refine(ctx, data.X, options, team)
}

func (t *Topics) refine(ctx context.Context, counts *sparse.Matrix, options TopicOptions, team *parallel.Team) error {
	f, err := newFactors(counts, t.Words, team)
	if err != nil {
		return err
	}
	made := f.refine(ctx, options.Refine)
	if made < options.Refine {
		t.Warnings = append(t.Warnings, fmt.Sprintf("the run was stopped after %d of the %d sweeps; allow it more time", made, options.Refine))
	}
	words, documents, shares := f.distributions()
	if options.DocumentShares {
		t.Documents = documents
	}
	if made > 0 {
		t.Words, t.Shares, t.idf = words, shares, f.idf
		t.sortByShare()
	}
	return nil
}

func (t *Topics) sortByShare() {
	order := make([]int, len(t.Shares))
	floats.ArgsortStable(floats.ScaleTo(t.Shares, -1, t.Shares), order)
	floats.Scale(-1, t.Shares)
	anchors := slices.Clone(t.Anchors)
	for topic, was := range order {
		t.Anchors[topic] = anchors[was]
	}
	if t.Words.PermuteRows(order, false); t.Documents != nil {
		t.Documents.PermuteCols(order, false)
	}
}

// mostTopics keeps the linear program within reach.
const mostTopics = 200

// outermost keeps the words that can be corners: those that successive projection picks, in several rounds.
func (c *corpus) outermost(places *mat.Dense, words []int, rank int) (kept []int) {
	const rounds = 4
	for round := 0; round < rounds && len(words) > 0; round++ {
		data, err := asMixtures(places, words)
		if err != nil {
			break
		}
		all, err := newCandidates(data.X, c.team)
		if err != nil {
			break
		}
		picks, _ := all.project(context.Background(), rank)
		for _, pick := range picks {
			kept, words[pick] = append(kept, words[pick]), -1
		}
		words = slices.DeleteFunc(words, func(word int) bool { return word < 0 })
	}
	slices.Sort(kept)
	return kept
}

// asMixtures moves some words' places, and adds a coordinate, so that all are positive and have one sum. No corner changes.
func asMixtures(places *mat.Dense, words []int) (*datasets.Dataset, error) {
	_, dims := places.Dims()
	reach := exact
	for _, word := range words {
		reach = max(reach, floats.Norm(places.RawRowView(word), 2))
	}
	// The coordinates are those of a regular simplex around the origin, so angles are kept too.
	root, lifted := math.Sqrt(float64(dims+1)), mat.NewDense(len(words), dims+1, nil)
	for at, word := range words {
		place, row := places.RawRowView(word), lifted.RawRowView(at)
		sum := floats.Sum(place)
		for j, v := range place {
			row[j] = max(0, reach+v-sum/(root*(root+1)))
		}
		row[dims] = max(0, reach-sum/root)
	}
	return datasets.New(lifted, nil)
}

// recover fits each word as a mixture of the anchors, which is its chance of each topic, and turns that round by Bayes' rule.
func (t *Topics) recover(c *corpus, places *mat.Dense) error {
	all, err := sparse.From(places)
	if err != nil {
		return err
	}
	words, dims := places.Dims()
	corners := mat.NewDense(len(t.Anchors), dims, nil)
	for a, word := range t.Anchors {
		corners.SetRow(a, places.RawRowView(word))
	}
	mixtures, _ := fitSpectra(all, corners, true, c.team)
	t.Words, t.Shares = mat.NewDense(len(t.Anchors), words, nil), make([]float64, len(t.Anchors))
	for word, chance := range c.chances {
		kernel.Axpy(t.Shares, chance, mixtures.RawRowView(word))
	}
	t.Words.Apply(func(topic, word int, _ float64) float64 {
		return c.chances[word] * mixtures.At(word, topic) / t.Shares[topic]
	}, t.Words)
	t.sortByShare()
	return nil
}

// Top returns the columns of a topic's most telling words. Each word's probability is weighed by the logarithm of how much more
// likely it is there than in the corpus, so that words that are common everywhere do not crowd the list.
func (t *Topics) Top(topic, count int) []int {
	own := t.Words.RawRowView(topic)
	var top shortlist.List
	top.Reset(count)
	telling := make([]float64, len(own))
	for word, chance := range own {
		overall := 0.0
		for other, share := range t.Shares {
			overall += share * t.Words.At(other, word)
		}
		if chance > 0 {
			if telling[word] = chance * math.Log(chance/overall); t.idf != nil {
				telling[word] *= t.idf[word]
			}
			top.Offer(word, telling[word])
		}
	}
	words := slices.Clone(top.Items())
	slices.SortStableFunc(words, func(a, b int) int { return cmp.Compare(telling[b], telling[a]) })
	return words
}

package nmf

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// corpus is documents as the matrix Q of how often two words are drawn from the same one. Q is never formed: with
// H the counts, each document's scaled by its weight, it is HᵀH less the pairs of a word with itself.
type corpus struct {
	h    *csr.Rows
	team *parallel.Team
	// chances are the sums of Q's rows, selves what HᵀH has too much on its diagonal, and documents counts those with each word.
	chances, selves []float64
	documents       []int
}

// newCorpus weighs a document by about the root of its length, between giving all the same say and letting the longest decide.
func newCorpus(counts *sparse.Matrix, team *parallel.Team) (*corpus, error) {
	n, words := counts.Dims()
	c := &corpus{team: team, chances: make([]float64, words), selves: make([]float64, words), documents: make([]int, words)}
	start, index, value := counts.Raw()
	value = slices.Clone(value)
	for i := range n {
		row := value[start[i]:start[i+1]]
		// One document that repeats a word says little of what else goes with it. So counts are damped, and a word's
		// pairs with itself are left out, which also lets any weights stand in for counts.
		for p, v := range row {
			if v > 1 {
				row[p] = math.Sqrt(v)
			}
		}
		sum := floats.Sum(row)
		pairs := sum*sum - kernel.Dot(row, row)
		if !(pairs > 1e-12*sum*sum) {
			clear(row)
			continue
		}
		scale := math.Pow(pairs, -0.375)
		for p, j := range index[start[i]:start[i+1]] {
			row[p] *= scale
			c.chances[j], c.selves[j] = c.chances[j]+row[p]*(scale*sum-row[p]), c.selves[j]+row[p]*row[p]
			c.documents[j]++
		}
	}
	total := floats.Sum(c.chances)
	if !(total > 0 && total < math.MaxFloat64) {
		return nil, errors.New("no document has two different words, or the counts overflow; give a document a row, with a count for each word")
	}
	floats.Scale(1/total, c.chances)
	floats.Scale(1/total, c.selves)
	floats.Scale(1/math.Sqrt(total), value)
	h, err := sparse.New(words, start, index, value)
	if err != nil {
		return nil, err
	}
	c.h = csr.View(h)
	return c, nil
}

const (
	// wordsPerTopic of the most widespread words may be anchors by default, if they are in leastDocuments.
	wordsPerTopic, leastDocuments = 150, 10
	// doubtfulDocuments is the number of documents at which a word's place is trusted halfway.
	doubtfulDocuments = 20
)

// enoughDocuments returns the default for MinDocuments. Rare words lie furthest out by chance alone.
func (c *corpus) enoughDocuments(rank int) int {
	sorted := slices.Sorted(slices.Values(c.documents))
	at := func(place int) int { return sorted[max(0, len(sorted)-max(1, place))] }
	return max(1, at(wordsPerTopic*rank), min(leastDocuments, at(5*rank)))
}

func (c *corpus) wordsIn(documents int) (words []int) {
	for word, count := range c.documents {
		if count >= documents && c.chances[word] > 0 {
			words = append(words, word)
		}
	}
	return words
}

// times sets a table with a row per word to (Q − chances·chancesᵀ) times another.
func (c *corpus) times(dst, src *mat.Dense, scratch []float64) {
	_, width := src.Dims()
	c.h.Mul(c.team, scratch, src.RawMatrix().Data, width)
	c.h.MulT(c.team, dst.RawMatrix().Data, scratch, width)
	means := make([]float64, width)
	for word, chance := range c.chances {
		kernel.Axpy(means, chance, src.RawRowView(word))
	}
	for word, chance := range c.chances {
		kernel.Axpy(dst.RawRowView(word), -c.selves[word], src.RawRowView(word))
		kernel.Axpy(dst.RawRowView(word), -chance, means)
	}
}

// embed returns each word's row of Q, over its sum and less the corpus's own, along the leading axes of correspondence analysis
// on the listed words. Those come from subspace iteration.
func (c *corpus) embed(ctx context.Context, words []int, dims int) (*mat.Dense, error) {
	const spare, iterations = 8, 25
	width := kernel.Pad(dims + spare)
	axes, images := mat.NewDense(width, len(words), fixedNormals(width*len(words))), mat.NewDense(width, len(words), nil)
	spread, product, scratch := mat.NewDense(len(c.chances), width, nil), mat.NewDense(len(c.chances), width, nil), make([]float64, c.h.Len()*width)
	for iteration := 0; iteration < iterations && (iteration == 0 || ctx.Err() == nil); iteration++ {
		var done [][]float64
		for a := range width {
			if iteration > 0 {
				axes.SetRow(a, images.RawRowView(a))
			}
			orthonormalise(axes.RawRowView(a), done)
			done = append(done, axes.RawRowView(a))
			for at, word := range words {
				spread.Set(word, a, axes.At(a, at)/math.Sqrt(c.chances[word]))
			}
		}
		c.times(product, spread, scratch)
		images.Apply(func(a, at int, _ float64) float64 { return product.At(words[at], a) / math.Sqrt(c.chances[words[at]]) }, images)
	}
	var small, rotation, places mat.Dense
	var eigen mat.EigenSym
	small.Mul(axes, images.T())
	if !eigen.Factorize(mat.NewSymDense(width, small.RawMatrix().Data), true) {
		return nil, errors.New("the counts are too far apart in size to find the topics' axes; check the file")
	}
	eigen.VectorsTo(&rotation)
	places.Mul(product, rotation.Slice(0, width, width-dims, width))
	for word, chance := range c.chances {
		trust := float64(c.documents[word]) / float64(c.documents[word]+doubtfulDocuments)
		for a, value := range eigen.RawValues()[width-dims:] {
			// A topic's axis has the square of its separation for its eigenvalue.
			places.Set(word, a, places.At(word, a)*trust/max(chance, 1e-300)/math.Sqrt(max(math.Abs(value), 1e-12)))
		}
	}
	return &places, nil
}

// fixedNormals is a fixed start, since the program that is solved must not depend on the seed.
func fixedNormals(n int) []float64 {
	rng, values := rand.New(rand.NewPCG(1, 0)), make([]float64, n)
	for i := range values {
		values[i] = rng.NormFloat64()
	}
	return values
}

package nmf

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/csr"
	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/internal/machine/parallel"
	"github.com/sparselp/sparselp/sparse"
)

// factors is ordinary NMF of a corpus: its tf-idf, with rows of length one, is about documents·wordsᵀ in least squares.
type factors struct {
	counts *sparse.Matrix
	tfidf  *csr.Rows
	idf    []float64
	team   *parallel.Team
	// Both tables have a column for each topic, and then zeros as padding.
	documents, words *mat.Dense
	topics           int
	products         []float64
}

func newFactors(counts *sparse.Matrix, topics *mat.Dense, team *parallel.Team) (*factors, error) {
	n, words := counts.Dims()
	f := &factors{counts: counts, team: team, idf: make([]float64, words)}
	f.topics, _ = topics.Dims()
	width := kernel.Pad(f.topics)
	f.documents, f.words, f.products = mat.NewDense(n, width, nil), mat.NewDense(words, width, nil), make([]float64, max(n, words)*width)
	_, documents := operator.Sizes(counts)
	for word, count := range documents {
		f.idf[word] = 1 + math.Log(float64(1+n)/float64(1+count))
		for topic := range f.topics {
			f.words.Set(word, topic, topics.At(topic, word)*f.idf[word])
		}
	}
	start, index, value := counts.Raw()
	value = slices.Clone(value)
	for i := range n {
		row := value[start[i]:start[i+1]]
		for p := range row {
			row[p] *= f.idf[index[start[i]+p]]
		}
		if length := floats.Norm(row, 2); length > 0 {
			floats.Scale(1/length, row)
		}
	}
	tfidf, err := sparse.New(words, start, index, value)
	if err != nil {
		return nil, err
	}
	f.tfidf = csr.View(tfidf)
	return f, nil
}

// A sweep passes sweepPasses times over each row, which costs less than its product with the corpus. The documents' last fit is all but exact.
const sweepPasses, lastPasses = 4, 30

// refine returns how many sweeps it made.
func (f *factors) refine(ctx context.Context, sweeps int) (made int) {
	var documents, words []float64
	for ; made < sweeps && ctx.Err() == nil; made++ {
		last := made == sweeps-1
		f.fit(f.documents, f.words, f.tfidf.Mul, sweepPasses)
		documents = extrapolate(f.documents, documents, made > 1 && !last)
		f.fit(f.words, f.documents, f.tfidf.MulT, sweepPasses)
		words = extrapolate(f.words, words, made > 1 && !last)
	}
	f.fit(f.documents, f.words, f.tfidf.Mul, lastPasses)
	return made
}

// momentum is the part of its last change by which a table is moved on, after Ang and Gillis.
const momentum = 0.5

// extrapolate moves a table on if asked, and returns what it held.
func extrapolate(table *mat.Dense, before []float64, move bool) []float64 {
	now := table.RawMatrix().Data
	if !move {
		return append(before[:0], now...)
	}
	for at, v := range now {
		now[at], before[at] = max(0, v+momentum*(v-before[at])), v
	}
	return before
}

// fit improves one table for the other by coordinate descent on each row. A topic that the other lacks stays as it is.
func (f *factors) fit(table, other *mat.Dense, multiply func(team *parallel.Team, dst, x []float64, stride int), passes int) {
	rows, width := table.Dims()
	multiply(f.team, f.products[:rows*width], other.RawMatrix().Data, width)
	gram := f.gram(other)
	f.team.For(rows, passes*f.topics*width, func(from, to int) {
		for i := from; i < to; i++ {
			descend(table.RawRowView(i)[:f.topics], f.products[i*width:][:width], gram, passes)
		}
	})
}

// descend uses up the products, as the negative gradient.
func descend(row, products []float64, gram *mat.Dense, passes int) {
	for topic, v := range row {
		if v != 0 {
			kernel.Axpy(products, -v, gram.RawRowView(topic))
		}
	}
	for range passes {
		for topic, v := range row {
			if own := gram.RawRowView(topic); own[topic] > 0 && (v > 0 || products[topic] > 0) {
				row[topic] = max(0, v+products[topic]/own[topic])
				kernel.Axpy(products, v-row[topic], own)
			}
		}
	}
}

func (f *factors) gram(table *mat.Dense) *mat.Dense {
	rows, width := table.Dims()
	gram := mat.NewDense(f.topics, width, nil)
	for i := range rows {
		row := table.RawRowView(i)
		for topic, v := range row[:f.topics] {
			if v != 0 {
				kernel.Axpy(gram.RawRowView(topic), v, row)
			}
		}
	}
	return gram
}

// distributions takes the idf out again. It returns each topic's words, each document's topics, and the corpus's. A document
// that no topic explains has zeros.
func (f *factors) distributions() (words, documents *mat.Dense, shares []float64) {
	n, _ := f.documents.Dims()
	words, documents, shares = mat.NewDense(f.topics, len(f.idf), nil), mat.NewDense(n, f.topics, nil), make([]float64, f.topics)
	words.Apply(func(topic, word int, _ float64) float64 { return f.words.At(word, topic) / f.idf[word] }, words)
	masses := make([]float64, f.topics)
	for topic := range masses {
		masses[topic] = normalise(words.RawRowView(topic))
	}
	for i := range n {
		_, counts := f.counts.Row(i)
		normalise(floats.MulTo(documents.RawRowView(i), f.documents.RawRowView(i)[:f.topics], masses))
		kernel.Axpy(shares, math.Sqrt(floats.Sum(counts)), documents.RawRowView(i))
	}
	normalise(shares)
	return words, documents, shares
}

// normalise makes a sum one, unless it is zero, and returns what it was.
func normalise(values []float64) float64 {
	sum := floats.Sum(values)
	for at := 0; at < len(values) && sum > 0; at++ {
		values[at] /= sum
	}
	return sum
}

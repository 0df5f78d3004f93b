package search

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/operator"
	"github.com/sparselp/sparselp/models/internal/linear"
	"github.com/sparselp/sparselp/models/selection"
)

// Classifier scores the held-out samples of a classifier.
type Classifier struct {
	*Folds
	Class []int
	Score selection.Score
	// Loss is that of one sample's scores.
	Loss func(class int, scores []float64) float64
}

// Check resolves the default score, and refuses one that the folds cannot measure.
func (c *Classifier) Check() error {
	const leastRanked = 4
	c.Score = cmp.Or(c.Score, selection.Accuracy)
	switch {
	case c.Score < selection.Default || c.Score > selection.Loss:
		return errors.New("the score does not exist; use the constants of package selection")
	case c.Score == selection.AUC && len(c.Held[0]) < leastRanked:
		return fmt.Errorf("the AUC compares the samples of a fold, and these have only %d; use fewer folds", len(c.Held[0]))
	}
	return nil
}

// ItemWeights returns the weights with which the items' mean is the score.
func (c *Classifier) ItemWeights() [][]float64 {
	if c.Score == selection.BalancedAccuracy || c.Score == selection.AUC {
		return c.Weights(c.Class)
	}
	return c.Weights(nil)
}

// Items turns a fold's scores, one for each class or a single one for two classes, into each sample's part of the score.
func (c *Classifier) Items(fold int, scores []float64) []float64 {
	held := c.Held[fold]
	width, items := len(scores)/len(held), make([]float64, len(held))
	if c.Score == selection.AUC {
		c.rank(items, held, scores, width)
		return items
	}
	for at, i := range held {
		if own := scores[at*width:][:width]; c.Score == selection.Loss {
			items[at] = -c.Loss(c.Class[i], own)
		} else if linear.Winner(own) == c.Class[i] {
			items[at] = 1
		}
	}
	return items
}

// rank gives each sample the share of the other classes' weight that scores lower for its class, with ties as half.
func (c *Classifier) rank(items []float64, held []int32, scores []float64, width int) {
	order := make([]int, len(held))
	for class := range max(2, width) {
		column, others := make([]float64, len(held)), 0.0
		for at, i := range held {
			if column[at] = scores[at*width+class%width]; width == 1 && class == 0 {
				column[at] = -column[at]
			}
			if c.Class[i] != class {
				others += c.weight(int(i))
			}
		}
		floats.Argsort(column, order)
		for from, below := 0, 0.0; from < len(order); {
			to, tied := from, 0.0
			for ; to < len(order) && (to == from || column[to] == column[from]); to++ {
				if i := held[order[to]]; c.Class[i] != class {
					tied += c.weight(int(i))
				}
			}
			for _, at := range order[from:to] {
				if c.Class[held[at]] == class {
					items[at] = (below + tied/2 + tinyWeight/2) / (others + tinyWeight)
				}
			}
			from, below = to, below+tied
		}
	}
}

// tinyWeight gives a half to a sample that has no other class in its fold.
const tinyWeight = 1e-300

// Scores returns the scores of some rows under weights that are listed feature by feature, with one per intercept.
func Scores(x mat.Matrix, rows []int32, weights, intercepts []float64) []float64 {
	width, row := len(intercepts), operator.RowReader(x)
	scores := slices.Repeat(intercepts, len(rows))
	for at, i := range rows {
		index, value := row(int(i))
		if width == 1 {
			scores[at] += operator.RowDot(index, value, weights)
			continue
		}
		for e, j := range index {
			kernel.Axpy(scores[at*width:][:width], value[e], weights[int(j)*width:])
		}
	}
	return scores
}

package nmf

import (
	"context"
	"fmt"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
)

// Path fits each rank from one up to options.Rank. It ends early once the anchors leave no error, and with the
// fit that a time limit stops.
func Path(ctx context.Context, data *datasets.Dataset, options Options) (results []*Result, err error) {
	if options.Rank < 1 {
		return nil, fmt.Errorf("the largest rank is %d; it must be at least 1", options.Rank)
	}
	ctx, cancel := verdict.After(ctx, options.Settings.TimeLimit)
	defer cancel()
	candidates, err := oriented(data, options.From)
	if err != nil {
		return nil, err
	}
	n, _ := candidates.X.Dims()
	for rank := range min(options.Rank, n) {
		own := options
		own.Rank = rank + 1
		result, err := Fit(ctx, data, own)
		if err != nil {
			return nil, err
		}
		if results = append(results, result); ctx.Err() != nil || result.Mixture.RelativeError < exact {
			break
		}
	}
	return results, nil
}

package nmf

import (
	"context"
	"fmt"

	"github.com/sparselp/sparselp/datasets"
	"github.com/sparselp/sparselp/internal/verdict"
)

// Path fits each rank from one up to options.Rank. It ends early once the anchors leave no error, and with the
// fit during which the time runs out. That one's status says so if ranks are missing.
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
	largest := min(options.Rank, n)
	for rank := range largest {
		own := options
		own.Rank = rank + 1
		result, err := Fit(ctx, data, own)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
		if result.Mixture.RelativeError < exact {
			break
		}
		if ctx.Err() != nil && own.Rank < largest {
			result.Status = verdict.Status(false, ctx.Err())
			break
		}
	}
	return results, nil
}

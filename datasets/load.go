package datasets

import (
	"context"
	"errors"
	"io"
)

// Load reads the data set at source.
func Load(ctx context.Context, source string, options Options) (*Dataset, error) {
	return nil, errors.ErrUnsupported
}

// Read reads a data set from r.
func Read(ctx context.Context, r io.Reader, name string, options Options) (*Dataset, error) {
	return nil, errors.ErrUnsupported
}

// LoadVector reads a list of numbers.
func LoadVector(ctx context.Context, source string, options Options) ([]float64, error) {
	return nil, errors.ErrUnsupported
}

package datasets

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"strings"
)

const examplePrefix = "example:"

var (
	//go:embed examples/digits.svm.gz
	digits []byte
	//go:embed examples/wine.csv.gz
	wine []byte
	//go:embed examples/sonar.csv.gz
	sonar []byte
)

func loadExample(ctx context.Context, source string, options Options) (*Dataset, error) {
	var content []byte
	switch strings.TrimPrefix(source, examplePrefix) {
	case "digits":
		content = digits
	case "wine":
		content = wine
	case "sonar":
		if options.Labels == Labelled && options.LabelColumn == "" {
			return nil, fmt.Errorf("%s: this set has no labels; use example:digits or example:wine where labels are needed", source)
		}
		content = sonar
	default:
		return nil, fmt.Errorf("%s: there is no such example; choose example:digits, example:wine or example:sonar", source)
	}
	return Read(ctx, bytes.NewReader(content), source, options)
}

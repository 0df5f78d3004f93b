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

func (r reader) loadExample(ctx context.Context, source string) (*content, error) {
	var file []byte
	switch strings.TrimPrefix(source, examplePrefix) {
	case "digits":
		file = digits
	case "wine":
		file = wine
	case "sonar":
		if o := r.options; o.Labels == Labelled && o.LabelColumn == "" && o.LabelSource == "" {
			return nil, fmt.Errorf("%s: this set has no labels; use example:digits or example:wine where labels are needed", source)
		}
		file = sonar
	default:
		return nil, fmt.Errorf("%s: there is no such example; choose example:digits, example:wine or example:sonar", source)
	}
	return r.read(ctx, bytes.NewReader(file), source)
}

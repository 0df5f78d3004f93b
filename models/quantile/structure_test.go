package quantile_test

import (
	"testing"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/quantile"
)

func TestTheOptionalFieldsOfAFileOpenWhole(t *testing.T) {
	for _, path := range []string{"testdata/errors.v2.json", "testdata/ordered.v2.json"} {
		testkit.OpenWhole(t, path, quantile.Load)
	}
}

package svm_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
	"github.com/sparselp/sparselp/models/svm"
)

func TestTheOptionalFieldsOfAFileOpenWhole(t *testing.T) {
	require.Equal(t, 2, testkit.OpenWhole(t, "testdata/groups.v3.json", svm.Load).Structure().Groups)
}

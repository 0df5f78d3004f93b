//go:build !purego

package kernel

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// Without this, the comparison with plain Go could pass on no kernels at all.
func TestARMGetsNEON(t *testing.T) {
	require.Equal(t, "neon", choose("").name)
}

package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, main) }

func TestItRunsTheNamedCommand(t *testing.T) {
	sh := testkit.NewShell(t, nil)
	require.Equal(t, "optimal", sh.Run(0, "l1svm train example:wine --json").Summary().Status)
	require.Contains(t, sh.Run(1, "solvelp absent.mps").Stderr, "solvelp: ")
	require.Contains(t, sh.Run(2, "nmf").Stderr, "transform")
	require.Contains(t, sh.Run(2, "").Stderr, "solvelp")
	require.Contains(t, sh.Run(2, "l1smv").Stderr, "l1svm")
	require.Contains(t, sh.Run(0, "__complete sice fit --sel").Stdout, "--select")
}

package solve

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sparselp/sparselp/internal/structure/maxsum"
	"github.com/sparselp/sparselp/solve/internal/maxcd"
	"github.com/sparselp/sparselp/solve/internal/solvetest"
)

func TestAProofThatLagsFarBehindTheEstimateBringsTheHandover(t *testing.T) {
	const tolerance = 1e-3
	program := maxsum.Recognise(solvetest.Stated(t, solvetest.SVM(t, 1, 200, 50, 3, 1)))
	now := maxcd.Progress{Gap: tolerance / 2, Support: 80, Columns: 100, Blocks: 150, Pieces: 400}
	now.Work = handoverCost(program, now)
	for proved, due := range map[float64]bool{0: false, 2 * tolerance: false, 100 * tolerance: true} {
		now.Proved = proved
		require.Equal(t, due, handoverDue(program, now, tolerance), "at a proved gap of %g", proved)
	}
}

package rcd

import (
	"math"

	"github.com/sparselp/sparselp/internal/linalg/dd"
)

// Loss is a function φ of a sample's score z and its label y.
type Loss int

const (
	// Logistic is log(1 + exp(−yz)).
	Logistic Loss = iota
	// Squared is (z − y)²/2.
	Squared
	// SmoothHinge is 0 for yz ≥ 1, 1/2 − yz for yz ≤ 0, and (1 − yz)²/2 between.
	SmoothHinge
)

// smoothness returns β, the largest second derivative.
func (l Loss) smoothness() float64 {
	if l == Logistic {
		return 0.25
	}
	return 1
}

func (l Loss) value(z, y float64) float64 {
	margin := y * z
	switch {
	case l == Logistic:
		return max(0, -margin) + math.Log1p(math.Exp(-math.Abs(margin)))
	case l == Squared:
		return (z - y) * (z - y) / 2
	case margin <= 0:
		return 0.5 - margin
	}
	shortfall := max(0, 1-margin)
	return shortfall * shortfall / 2
}

// dual returns the α that matches a score: minus the derivative.
func (l Loss) dual(z, y float64) float64 {
	switch l {
	case Logistic:
		return y / (1 + math.Exp(y*z))
	case Squared:
		return y - z
	default:
		return y * max(0, min(1, 1-y*z))
	}
}

// curvature returns the second derivative at the score that α matches.
func (l Loss) curvature(alpha float64) float64 {
	share := math.Abs(alpha)
	switch {
	case l == Logistic:
		return share * (1 - share)
	case l == Squared || share > 0 && share < 1:
		return 1
	}
	return 0
}

// conjugate returns φ*(−α), for an α in its domain.
func (l Loss) conjugate(alpha, y float64) float64 {
	if l != Logistic {
		return alpha*alpha/2 - alpha*y
	}
	share := alpha * y
	if share <= 0 || share >= 1 {
		return 0
	}
	return share*math.Log(share) + (1-share)*math.Log1p(-share)
}

// preciseDual is dual for a score in extended precision, whose difference from the label keeps its digits.
func (l Loss) preciseDual(z dd.Float, y float64) float64 {
	residual := dd.From(y).Sub(z).Hi
	switch l {
	case Squared:
		return residual
	case SmoothHinge:
		return y * max(0, min(1, y*residual))
	default:
		return l.dual(z.Hi, y)
	}
}

// preciseValue is value likewise.
func (l Loss) preciseValue(z dd.Float, y float64) float64 {
	if alpha := l.preciseDual(z, y); l == Squared || l == SmoothHinge && math.Abs(alpha) < 1 {
		return alpha * alpha / 2
	}
	return l.value(z.Hi, y)
}

// clamp returns the nearest α in the domain of the conjugate.
func (l Loss) clamp(alpha dd.Float, y float64) dd.Float {
	switch share := alpha.Scale(y); {
	case l == Squared:
	case share.Hi < 0:
		return dd.Float{}
	case dd.From(1).Less(share):
		return dd.From(y)
	}
	return alpha
}

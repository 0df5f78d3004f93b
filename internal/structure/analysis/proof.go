package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sparselp/sparselp/internal/linalg/kernel"
	"github.com/sparselp/sparselp/internal/linalg/transform"
	"github.com/sparselp/sparselp/internal/machine/parallel"
)

// Space is a program with its transforms, on one team.
type Space struct {
	*Program
	Team *parallel.Team
	// measure is T, and waves makes WᵀW diagonal, with the inverses of its gains.
	measure, waves transform.Plan
	inverseGains   []float64
	// Measured marks the rows of T.
	Measured []bool
	// Heaviest is the largest weight.
	Heaviest                float64
	zero, pull, rest, spare []float64
}

// On returns the program's space.
func (p *Program) On(team *parallel.Team) *Space {
	shape := p.Frame.Shape()
	n := shape.Size()
	s := &Space{Program: p, Team: team, measure: transform.Identity{}, Measured: make([]bool, n)}
	s.zero, s.pull, s.rest, s.spare = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	s.Heaviest = float64(slices.Max(p.Weights))
	if p.Transform != nil {
		s.measure = p.Transform(team)
	}
	for _, row := range p.Rows {
		s.Measured[row] = true
	}
	line, angle := p.Frame.Waves()
	s.waves, s.inverseGains = transform.NewPlane(shape.Height, shape.Width, team, line), make([]float64, shape.Height*shape.Width)
	for at := 1; at < len(s.inverseGains); at++ {
		gain := p.Frame.Gain(angle(at/shape.Width, shape.Height), angle(at%shape.Width, shape.Width))
		s.inverseGains[at] = s.waves.Scale() * s.waves.Scale() / gain
	}
	return s
}

// Forward replaces u by T·u.
func (s *Space) Forward(u []float64) {
	s.measure.Forward(u)
	kernel.Scale(u, s.measure.Scale(), u)
}

// Inverse undoes Forward.
func (s *Space) Inverse(u []float64) {
	s.measure.Inverse(u)
	kernel.Scale(u, s.measure.Scale(), u)
}

// Objective returns that of a signal which meets the constraints.
func (s *Space) Objective(u []float64) float64 {
	var sums [Jobs]float64
	s.Frame.Pass(s.Team, s.spare, u, func(job, from int, z []float64) {
		sum := 0.0
		for i, c := range s.Weights[from:][:len(z)] {
			sum += float64(c) * math.Abs(z[i])
		}
		sums[job] += sum
	})
	return floats.Sum(sums[:]) + s.Misfit(u)
}

// Misfit returns the part of the objective that is not the penalty.
func (s *Space) Misfit(u []float64) (sum float64) {
	for at := 0; at < len(s.Rows) && s.Fidelity > 0; at++ {
		sum += s.Fidelity * math.Abs(u[s.Rows[at]]-s.B[at])
	}
	return sum
}

// Clip returns the nearest number of at most some magnitude, with no branch.
func Clip(v, limit float64) float64 { return (math.Abs(v+limit) - math.Abs(v-limit)) / 2 }

// roundingAllowance is the share of its terms by which a bound is lowered, to cover the rounding of the transforms.
const roundingAllowance = 1e-12

// Bound moves the duals to where they prove a bound, and returns it. It takes up to so many steps to do that at little
// cost, and fewer once no more than the share slack of the bound is to be won.
func (s *Space) Bound(steps int, slack float64) float64 {
	s.move(s.zero)
	if _, monotone := s.Frame.(Differences); monotone && s.Transform == nil {
		return s.boundInRange()
	}
	if s.Transform == nil {
		s.mendNearby(slack)
	}
	for best := 0.0; ; steps-- {
		s.findCorrection()
		copy(s.spare, s.pull)
		s.Forward(s.spare)
		value, terms := 0.0, 0.0
		for at, row := range s.Rows {
			term := s.spare[row]*s.B[at] - s.Noise*math.Abs(s.spare[row])
			value, terms = value+term, terms+math.Abs(term)
		}
		excess := s.move(s.rest)
		if best = max(best, (value-roundingAllowance*terms)/excess); steps == 0 || excess < 1+slack {
			return best
		}
	}
}

// move subtracts W·v from the duals, and returns their largest ratio to the weights. It then clips them, and sets their pull Wᵀ·y.
func (s *Space) move(v []float64) (excess float64) {
	var most [Jobs]float64
	s.Frame.Pass(s.Team, s.pull, v, func(job, from int, z []float64) {
		y, ratio := s.Duals[from:][:len(z)], max(1, most[job])
		for i, weight := range s.Weights[from:][:len(z)] {
			moved, c := y[i]-z[i], float64(weight)
			if math.Abs(moved) > ratio*c {
				ratio = math.Abs(moved) / c
			}
			y[i] = Clip(moved, c)
			z[i] = y[i]
		}
		most[job] = ratio
	})
	return slices.Max(most[:])
}

// findCorrection takes from the pull what lies outside the measured rows, and sets rest to the v with WᵀW·v equal to that.
func (s *Space) findCorrection() {
	copy(s.rest, s.pull)
	s.Forward(s.rest)
	for _, row := range s.Rows {
		s.rest[row] = 0
	}
	s.Inverse(s.rest)
	if s.Angles == nil {
		s.centre()
	}
	kernel.Axpy(s.pull, -1, s.rest)
	for picture := range slices.Chunk(s.rest, len(s.inverseGains)) {
		s.waves.Forward(picture)
		floats.Mul(picture, s.inverseGains)
		s.waves.Inverse(picture)
	}
}

// centre gives rest a sum of zero, as all that Wᵀ gives has, by way of the measured rows. Waves have that already.
func (s *Space) centre() {
	for j := range s.spare {
		s.spare[j] = 1
	}
	s.Forward(s.spare)
	for row, measured := range s.Measured {
		if !measured {
			s.spare[row] = 0
		}
	}
	s.Inverse(s.spare)
	if sum := floats.Sum(s.spare); sum > 1e-9 {
		kernel.Axpy(s.rest, -floats.Sum(s.rest)/sum, s.spare)
	}
}

// boundInRange needs no correction. Clipping a picture to the range of its known entries raises neither a difference nor a
// misfit, so some optimum lies in that range.
func (s *Space) boundInRange() float64 {
	least, most := slices.Min(s.B), slices.Max(s.B)
	value, terms := 0.0, 0.0
	add := func(term float64) { value, terms = value+term, terms+math.Abs(term) }
	for j, g := range s.pull {
		if !s.Measured[j] {
			add(min(g*least, g*most))
		}
	}
	for at, j := range s.Rows {
		if g, b := s.pull[j], s.B[at]; s.Fidelity > 0 {
			add(min(g*b, g*least+s.Fidelity*(b-least), g*most+s.Fidelity*(most-b)))
		} else {
			add(g*b - s.Noise*math.Abs(g))
		}
	}
	return max(0, value-roundingAllowance*terms)
}

// Mending takes steps of nearly twice the safe length, since half the duals are at a bound and will not move, with momentum.
// It ends when the next would move no dual by more than mendEnough times the slack.
const mendLength, mendMomentum, mendEnough, mendSteps = 1.9, 0.6, 2, 40

// mendNearby takes pull off the unknown entries by steps on those alone, so that the known ones beside them take it up.
// The exact correction would carry it across the picture instead, through the few coefficients of low frequency.
func (s *Space) mendNearby(slack float64) {
	step, lightest := mendLength/s.Frame.Gain(math.Pi, math.Pi), float64(slices.Min(s.Weights))
	clear(s.rest)
	for range mendSteps {
		copy(s.spare, s.pull)
		for _, row := range s.Rows {
			s.spare[row] = 0
		}
		if step*floats.Norm(s.spare, math.Inf(1)) < mendEnough*slack*lightest {
			return
		}
		floats.AddScaledTo(s.rest, s.spare, mendMomentum, s.rest)
		s.Frame.Pass(s.Team, s.pull, s.rest, func(_, from int, z []float64) {
			kernel.Ascend(z, s.Duals[from:], s.Weights[from:], -step/s.Heaviest, 1, 0)
		})
	}
}

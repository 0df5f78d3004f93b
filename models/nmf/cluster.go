package nmf

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// diagonal is the candidates that carry mass in the diagonal of X, the heaviest first. Near-duplicates
// of one anchor share its mass, so anchors are read from clusters and not from single entries.
type diagonal struct {
	*candidates
	rows      []int
	mass      []float64
	distances [][]float64
	// fromCentres keeps what distancesFrom has found.
	fromCentres map[int][]float64
	// sample is the rows on which sets of anchors are compared.
	sample []int
	// stopped says that the time is up, so that no more alternatives are compared.
	stopped func() bool
}

func (c *candidates) newDiagonal(ctx context.Context, t []float64, rank int) *diagonal {
	const faint, sampled = 1e-3, 1000
	g := &diagonal{candidates: c, fromCentres: map[int][]float64{}, sample: c.spread(sampled), stopped: func() bool { return ctx.Err() != nil }}
	rows := slices.DeleteFunc(c.spread(c.n), func(i int) bool { _, value := c.Row(i); return floats.Sum(value) == 0 })
	// Rounding the masses lets the lower number win between equal candidates.
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(math.Round(t[b]/faint), math.Round(t[a]/faint)) })
	for place, i := range rows {
		if place >= max(rank, 1) && (t[i] < faint || place >= mostAnchors) {
			break
		}
		g.rows, g.mass = append(g.rows, i), append(g.mass, math.Round(t[i]/faint)*faint+exact)
	}
	g.distances = make([][]float64, len(g.rows))
	c.team.For(len(g.rows), len(g.rows)*(1+c.NonZeros()/c.n), func(first, last int) {
		point := make([]float64, c.d)
		for at := first; at < last; at++ {
			g.distances[at] = make([]float64, len(g.rows))
			c.addRow(point, 1, g.rows[at])
			for place, j := range g.rows {
				g.distances[at][place] = c.distance(j, point)
			}
			c.addRow(point, -1, g.rows[at])
		}
	})
	return g
}

// clusters takes, up to limit times, the ball of the given radius with the most mass that no earlier
// ball took, as long as that is above least. A cluster lists places, the heaviest first.
func (g *diagonal) clusters(radius, least float64, limit int) (found [][]int) {
	taken := make([]bool, len(g.rows))
	ball := func(centre int) (members []int, mass float64) {
		for place, distance := range g.distances[centre] {
			if !taken[centre] && !taken[place] && distance <= radius+exact {
				members, mass = append(members, place), mass+g.mass[place]
			}
		}
		return members, mass
	}
	masses := make([]float64, len(g.rows))
	for centre := range masses {
		_, masses[centre] = ball(centre)
	}
	// A ball only loses mass, so only the heaviest needs weighing again.
	for len(found) < limit && slices.Max(masses) > least {
		centre := floats.MaxIdx(masses)
		members, mass := ball(centre)
		if mass < masses[centre] {
			masses[centre] = mass
			continue
		}
		for _, place := range members {
			taken[place], masses[place] = true, 0
		}
		found = append(found, members)
	}
	return found
}

// heaviest stands for each cluster by its heaviest member.
func (g *diagonal) heaviest(clusters [][]int) (anchors []int) {
	for _, members := range clusters {
		anchors = append(anchors, g.rows[members[0]])
	}
	return anchors
}

// central stands for each cluster by the candidate nearest to the mean of all within the radius of its
// heaviest member. The mass lies on extreme rows, which noise has pushed outwards; the mean undoes that.
func (g *diagonal) central(clusters [][]int, radius float64) (anchors []int) {
	for _, i := range g.heaviest(clusters) {
		mean := make([]float64, g.d)
		var near []int
		for j, distance := range g.distancesFrom(i) {
			if distance <= radius+exact {
				near = append(near, j)
				g.addRow(mean, 1, j)
			}
		}
		floats.Scale(1/float64(len(near)), mean)
		anchors = append(anchors, near[floats.MinIdx(g.distancesTo(mean, near))])
	}
	return anchors
}

// distancesFrom returns every candidate's distance from one. The same few are centres at most radii.
func (g *diagonal) distancesFrom(i int) []float64 {
	if g.fromCentres[i] == nil {
		if len(g.fromCentres)*g.n > g.NonZeros() {
			clear(g.fromCentres)
		}
		g.fromCentres[i] = g.distancesTo(g.dense(i), g.spread(g.n))
	}
	return g.fromCentres[i]
}

func (g *diagonal) distancesTo(point []float64, rows []int) []float64 {
	distances := make([]float64, len(rows))
	g.team.For(len(rows), 1+g.NonZeros()/g.n, func(from, to int) {
		for place := from; place < to; place++ {
			distances[place] = g.distance(rows[place], point)
		}
	})
	return distances
}

// usage returns how much weight the other rows put on each anchor.
func (g *diagonal) usage(anchors []int) []float64 {
	_, weights := g.explain(g.spread(g.n), anchors)
	used := make([]float64, len(anchors))
	for i := range g.n {
		if !slices.Contains(anchors, i) {
			floats.Add(used, weights[i*len(anchors):][:len(anchors)])
		}
	}
	return used
}

// split parts the anchors from the outliers: rows that nothing else explains, and that explain next to
// nothing else. That can be told only if there are several rows to each anchor.
func (g *diagonal) split(picks []int) (anchors, outliers []int) {
	const rowsEach, negligible = 5, 0.05
	if g.n < rowsEach*len(picks) {
		return picks, nil
	}
	used := g.usage(picks)
	// A true anchor with few mixtures is kept, however much the others are used.
	least := min(negligible*floats.Sum(used)/float64(len(picks)), max(0.5, 0.01*float64(g.n)))
	for a, i := range picks {
		if used[a] < least {
			outliers = append(outliers, i)
		} else {
			anchors = append(anchors, i)
		}
	}
	return anchors, outliers
}

// byNoise returns an anchor for each cluster of mass above a half, as Gillis and Luce round.
func (g *diagonal) byNoise(noise float64) (anchors, outliers []int) {
	best := g.rows[:1]
	// The smallest radius that finds the most clusters keeps distinct anchors apart.
	for _, radius := range []float64{0, noise / 2, noise, 2 * noise} {
		if picks := g.heaviest(g.clusters(radius, 0.5, len(g.rows))); len(picks) > len(best) {
			best = picks
		}
	}
	// Fitting each of many anchors by the others would take longer than the program, which has weighed them already.
	if g.stopped() || len(best) > mostGuessed {
		return best, nil
	}
	return g.split(g.essential(best, noise/2))
}

// byRank clusters at radii from wide to none, and returns the rank anchors that explain the data best.
func (g *diagonal) byRank(rank int, more ...[]int) []int {
	const radii = 12
	sets := append([][]int{g.heaviest(g.clusters(0, 0, rank))}, more...)
	for step, radius := 0, slices.Max(g.distances[0]); step < radii && !g.stopped(); step++ {
		radius /= math.Sqrt2
		if clusters := g.clusters(radius, 0, rank); len(clusters) == rank {
			sets = append(sets, g.heaviest(clusters), g.central(clusters, radius))
		}
	}
	var best []int
	least := math.Inf(1)
	for place, anchors := range sets {
		if len(anchors) > rank || slices.ContainsFunc(sets[:place], func(seen []int) bool { return slices.Equal(seen, anchors) }) {
			continue
		}
		if errors, _ := g.explain(g.sample, anchors); floats.Sum(errors) < least-exact {
			best, least = anchors, floats.Sum(errors)
		}
	}
	return g.essential(best, 0)
}

// mostUsed returns the count picks on which the other rows lean most.
func (g *diagonal) mostUsed(picks []int, count int) []int {
	used, order := g.usage(picks), make([]int, len(picks))
	floats.ArgsortStable(used, order)
	var kept []int
	for _, a := range order[max(0, len(order)-count):] {
		kept = append(kept, picks[a])
	}
	return kept
}

// essential leaves out, from the last, each anchor that the others explain to within the tolerance.
func (g *diagonal) essential(anchors []int, tolerance float64) []int {
	for a := len(anchors) - 1; a >= 0 && len(anchors) > 1 && !g.stopped(); a-- {
		others := slices.Delete(slices.Clone(anchors), a, a+1)
		if errors, _ := g.explain(anchors[a:a+1], others); errors[0] <= max(tolerance, exact) {
			anchors = others
		}
	}
	return anchors
}

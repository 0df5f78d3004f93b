package form

import (
	"iter"
	"math"

	"github.com/sparselp/sparselp/internal/structure/piecewise"
)

// Cone is a group norm: a maximum that holds each of its weights from both sides, and is zero where they are. None of
// its arguments is idle on its own, but together they are while the weights' slopes cost less than its price.
type Cone struct {
	level   int32
	price   float64
	members []member
}

// member is a weight with its two pieces, the one that rises with it first.
type member struct {
	weight int32
	pieces [2]conePiece
}

// conePiece says that the level, turned so that its price is positive, is at least rate times the weight.
type conePiece struct {
	score       int32
	rate, entry float64
}

// Cones returns the group norms that share no weight.
func (f *Form) Cones() (cones []Cone) {
	maxima := f.Maxima()
	if len(maxima.Levels) == 0 {
		return nil
	}
	scores, other := make([][]int32, len(maxima.Levels)), make([]bool, len(maxima.Levels))
	for i, at := range maxima.Of {
		switch index, _ := f.A.Row(i); {
		case at < 0:
		case len(index) == 2 && f.Score(i).Knot(0) == 0:
			scores[at] = append(scores[at], int32(i))
		default:
			other[at] = true
		}
	}
	// place has, for each weight that is taken, its place among the members of its cone plus one.
	place := make([]int, f.Weights())
	for at, level := range maxima.Levels {
		if other[at] {
			continue
		}
		if c, is := f.matchCone(level, scores[at], place); is {
			cones = append(cones, c)
		}
	}
	return cones
}

func (f *Form) matchCone(level int32, scores []int32, place []int) (c Cone, is bool) {
	g := f.Funcs.At(int(level))
	way := Pressure(g)
	c = Cone{level: level, price: way * g.Slope(int(way+1)/2*g.Knots())}
	for _, i := range scores {
		index, value := f.A.Row(int(i))
		j, entry, ofLevel := index[0], value[0], way*value[1]
		if j == level {
			j, entry, ofLevel = index[1], value[1], way*value[0]
		}
		if place[j] == 0 {
			c.members = append(c.members, member{weight: j})
			place[j] = len(c.members)
		}
		if place[j] > len(c.members) || c.members[place[j]-1].weight != j || f.Funcs.At(int(j)).Clamp(0) != 0 {
			return c, false
		}
		piece := conePiece{i, -entry / ofLevel, ofLevel}
		c.members[place[j]-1].pieces[math.Float64bits(piece.rate)>>63] = piece
	}
	for _, m := range c.members {
		if m.pieces[0].rate == 0 || m.pieces[1].rate == 0 {
			return c, false
		}
	}
	return c, len(scores) == 2*len(c.members) && g.Clamp(0) == 0
}

// share returns the piece that must bear the part of a member's slope which its own function cannot, and what that costs.
func (m *member) share(f *Form, slope float64) (piece int, cost float64) {
	least, most := f.Funcs.At(int(m.weight)).Subgradients(0)
	excess := slope - piecewise.Within(slope, least, most)
	if excess < 0 {
		piece = 1
	}
	return piece, excess / m.pieces[piece].rate
}

// Strain returns the share of its price that an idle cone needs for the slopes that the other scores give its weights.
func (c *Cone) Strain(f *Form, slopes []float64) (sum float64) {
	for _, m := range c.members {
		_, cost := m.share(f, slopes[m.weight])
		sum += cost
	}
	return sum / c.price
}

// Bear sets the slopes of an idle cone's pieces. What is left of its price goes to both pieces of each member, where it cancels.
func (c *Cone) Bear(f *Form, slopes []float64) {
	left := max(0, 1-c.Strain(f, slopes)) * c.price / float64(len(c.members))
	for _, m := range c.members {
		span := m.pieces[0].rate - m.pieces[1].rate
		costs := [2]float64{-left * m.pieces[1].rate / span, left * m.pieces[0].rate / span}
		piece, cost := m.share(f, slopes[m.weight])
		costs[piece] += cost
		for side, p := range m.pieces {
			slopes[f.Weights()+int(p.score)] = -costs[side] / p.entry
		}
	}
}

// Size returns the number of weights, without the level.
func (c *Cone) Size() int { return len(c.members) }

// Arguments yields the level, the weights and the pieces.
func (c *Cone) Arguments(f *Form) iter.Seq[int] {
	return func(yield func(int) bool) {
		more := yield(int(c.level))
		for _, m := range c.members {
			more = more && yield(int(m.weight)) && yield(f.Weights()+int(m.pieces[0].score)) && yield(f.Weights()+int(m.pieces[1].score))
		}
	}
}

// Package barrier is the infeasible primal-dual interior-point method on a [form.Form].
//
// Each argument's value t is a knot of its function plus a part x ≥ 0 for each segment, counted away from that knot:
//
//	t = base + Σ way·x,    way·(slope − q) = z − z̄,    x + x̄ = length,
//
// where q is the argument's slope. On the central path all products x·z and x̄·z̄ equal μ. Eliminating the segments from
// Newton's equations leaves dt = move + θ·dq for each argument, with θ the sum of x/z over its segments. So a loss costs
// no more linear algebra than a bare row does. The rest is solved on the side of the weights or on that of the scores.
//
// The sketched solvers follow Chowdhury, London, Avron and Drineas, "Faster Randomized Infeasible Interior Point Methods for
// Tall/Wide Linear Programs" (2020):
//
//	x, s     Loop.Slack, Loop.Dual
//	D²       system.theta
//	tolCG    Options.CGTolerance
//	W, Q     factor.Sketch
//	v        the correction made by factor.Sketch.Absorb
//
// A constant whose comment gives no source or derivation is a heuristic with no tuning on record.
package barrier

// Package nmf finds anchors: a few rows of a non-negative matrix of which all others are non-negative
// mixtures. With the rows scaled to unit ℓ₁ norm as the columns Mⱼ of M, it solves over matrices X with
// 0 ≤ Xᵢⱼ ≤ Xᵢᵢ ≤ 1 one of
//
//	minimise Σᵢ pᵢ·Xᵢᵢ        subject to ‖Mⱼ − M·Xⱼ‖₁ ≤ noise for every j  (Gillis and Luce 2014),
//	minimise maxⱼ‖Mⱼ − M·Xⱼ‖₁  subject to trace X = rank                   (Mizutani 2024),
//
// where pᵢ = 1 + 0.01·frac(0.6180339887498949·i), and reads the anchors from the diagonal.
package nmf

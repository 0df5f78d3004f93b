// Package colgen solves the programs of package hottopixx by generating rows and columns of X. The
// noise LP is
//
//	minimise Σ pᵢ·tᵢ  subject to  ‖Mⱼ − M·Xⱼ‖₁ ≤ ε  and  0 ≤ Xⱼ ≤ t ≤ 1  for each j,
//
// and the rank LP minimises the largest error under Σt ≤ rank. Of the n² entries of X few matter: a
// row i only if tᵢ > 0, and a column j only if its error bound is active. Each round
//
//  1. solves the restricted master problem, on working sets I of rows and J of columns, by package
//     blockangular, with the error bounds made elastic by an exact penalty;
//  2. prices every row: its reduced cost is pᵢ − Σⱼ max(0, yⱼ·Mᵢ), for the multipliers yⱼ of J;
//  3. fits every column outside J under the bounds t, to find violated error bounds;
//  4. adds the rows of most negative reduced cost and the worst columns, and drops inactive ones.
//
// Step 2 gives a lower bound and step 3, after Repair, a feasible point of the whole program.
//
//	I, J               search.rows, search.columns
//	p, ε               Program.Cost, Program.Noise
//	Σⱼ max(0, yⱼ·Mᵢ)   search.gains
//	‖Mⱼ − M·Xⱼ‖₁       search.misfits
//	error multipliers  search.weights
//
// This is ordinary column and constraint generation, except that the master is solved only as
// accurately as the current gap warrants, least squares screens the columns before any ℓ₁ fit,
// and most rounds of a large rank LP check only the columns that were worst before.
//
// The master is dense, so a program with many anchors or long candidates is handed to package benders.
package colgen

// Package kernel holds the vector loops that the solvers spend their time in. Each exists in
// AVX-512 and AVX2 assembly and in plain Go, and the hottest in NEON too. The widest that the processor
// has is used, unless the environment variable SPARSELP_KERNELS names a narrower one: "avx2" or "go".
package kernel

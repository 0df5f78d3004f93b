//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func accelerated() []set {
	var sets []set
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
		sets = append(sets, set{
			name: "avx512", dot: dotAVX512, axpy: axpyAVX512, scale: scaleAVX512, minRatio: minRatioAVX512,
			rankUpdate: rankUpdateAVX512, forwardSolve: forwardSolveAVX512, combine: combineAVX512, spread: spreadAVX512,
			shrinkDot: shrinkDotAVX2, hadamardBlock: 64, hadamardBlocks: hadamardBlocksAVX512, butterflies: butterfliesAVX512, reflect: reflectAVX512,
			ascend: ascendAVX512,
		})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, set{
			name: "avx2", dot: dotAVX2, axpy: axpyAVX2, scale: scaleAVX2, minRatio: minRatioAVX2,
			rankUpdate: rankUpdateAVX2, forwardSolve: forwardSolveAVX2, combine: combineAVX2, spread: spreadAVX2,
			shrinkDot: shrinkDotAVX2, hadamardBlock: 32, hadamardBlocks: hadamardBlocksAVX2, butterflies: butterfliesAVX2, reflect: reflectAVX2,
			ascend: ascendAVX2,
		})
	}
	return sets
}

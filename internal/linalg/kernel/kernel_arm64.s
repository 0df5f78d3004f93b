//go:build !purego

#include "textflag.h"

// A register holds two numbers, so the Lanes of one step take four.

#define ZERO4(a, b, c, d) \
	VEOR a.B16, a.B16, a.B16; \
	VEOR b.B16, b.B16, b.B16; \
	VEOR c.B16, c.B16, c.B16; \
	VEOR d.B16, d.B16, d.B16

// ADD_SCALED adds factor times V4 to V7 onto V0 to V3.
#define ADD_SCALED(factor) \
	VFMLA factor.D2, V4.D2, V0.D2; \
	VFMLA factor.D2, V5.D2, V1.D2; \
	VFMLA factor.D2, V6.D2, V2.D2; \
	VFMLA factor.D2, V7.D2, V3.D2

// func dotNEON(x, y []float64) float64
TEXT ·dotNEON(SB), NOSPLIT, $0-56
	MOVD x_base+0(FP), R0
	MOVD x_len+8(FP), R2
	MOVD y_base+24(FP), R1
	ZERO4(V0, V1, V2, V3)
	CBZ  R2, sum

step:
	VLD1.P 64(R0), [V4.D2, V5.D2, V6.D2, V7.D2]
	VLD1.P 64(R1), [V16.D2, V17.D2, V18.D2, V19.D2]
	VFMLA  V16.D2, V4.D2, V0.D2
	VFMLA  V17.D2, V5.D2, V1.D2
	VFMLA  V18.D2, V6.D2, V2.D2
	VFMLA  V19.D2, V7.D2, V3.D2
	SUBS   $8, R2
	BGT    step

sum:
	// The assembler has no vector addition, so this adds multiples of one.
	FMOVD $1.0, F4
	VDUP  V4.D[0], V4.D2
	VFMLA V4.D2, V1.D2, V0.D2
	VFMLA V4.D2, V3.D2, V2.D2
	VFMLA V4.D2, V2.D2, V0.D2
	VDUP  V0.D[1], V1.D2
	FADDD F1, F0
	FMOVD F0, ret+48(FP)
	RET

// func axpyNEON(dst []float64, a float64, x []float64)
TEXT ·axpyNEON(SB), NOSPLIT, $0-56
	MOVD  dst_base+0(FP), R0
	MOVD  dst_len+8(FP), R2
	FMOVD a+24(FP), F16
	MOVD  x_base+32(FP), R1
	VDUP  V16.D[0], V16.D2
	CBZ   R2, done

step:
	VLD1   (R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	ADD_SCALED(V16)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	SUBS   $8, R2
	BGT    step

done:
	RET

// TILE_ROW adds an entry of a times four numbers of b, in V24 and V25, onto a row of the tile.
#define TILE_ROW(entry, left, right) \
	VFMLA entry.D2, V24.D2, left.D2; \
	VFMLA entry.D2, V25.D2, right.D2

// STORE_ROW adds the sign in V26 times a row of the tile onto c at R10, and moves to the next row.
#define STORE_ROW(left, right) \
	VLD1  (R10), [V24.D2, V25.D2]; \
	VFMLA V26.D2, left.D2, V24.D2; \
	VFMLA V26.D2, right.D2, V25.D2; \
	VST1  [V24.D2, V25.D2], (R10); \
	ADD   R1, R10

// A tile of eight rows and four columns stays in V0 to V15. Depth and width are positive.
// func rankUpdateNEON(c []float64, cStride int, a, b []float64, stride, depth, width int, sign float64)
TEXT ·rankUpdateNEON(SB), NOSPLIT, $0-112
	MOVD  c_base+0(FP), R0
	MOVD  cStride+24(FP), R1
	MOVD  a_base+32(FP), R2
	MOVD  b_base+56(FP), R3
	MOVD  stride+80(FP), R4
	MOVD  depth+88(FP), R5
	MOVD  width+96(FP), R6
	FMOVD sign+104(FP), F26
	VDUP  V26.D[0], V26.D2
	LSL   $3, R1
	LSL   $3, R4

tile:
	ZERO4(V0, V1, V2, V3)
	ZERO4(V4, V5, V6, V7)
	ZERO4(V8, V9, V10, V11)
	ZERO4(V12, V13, V14, V15)
	MOVD R2, R7
	MOVD R3, R8
	MOVD R5, R9

row:
	ADD   $32, R7, R10
	VLD4R (R7), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD4R (R10), [V20.D2, V21.D2, V22.D2, V23.D2]
	VLD1  (R8), [V24.D2, V25.D2]
	TILE_ROW(V16, V0, V1)
	TILE_ROW(V17, V2, V3)
	TILE_ROW(V18, V4, V5)
	TILE_ROW(V19, V6, V7)
	TILE_ROW(V20, V8, V9)
	TILE_ROW(V21, V10, V11)
	TILE_ROW(V22, V12, V13)
	TILE_ROW(V23, V14, V15)
	ADD   R4, R7
	ADD   R4, R8
	SUBS  $1, R9
	BGT   row

	MOVD R0, R10
	STORE_ROW(V0, V1)
	STORE_ROW(V2, V3)
	STORE_ROW(V4, V5)
	STORE_ROW(V6, V7)
	STORE_ROW(V8, V9)
	STORE_ROW(V10, V11)
	STORE_ROW(V12, V13)
	STORE_ROW(V14, V15)
	ADD  $32, R0
	ADD  $32, R3
	SUBS $4, R6
	BGT  tile
	RET

// NEXT_ENTRY points R10 at the row of the table at R4 that the next index names, and spreads its value over V16.
// R5 has the bytes of a row.
#define NEXT_ENTRY \
	MOVW.P  4(R7), R10; \
	VLD1R.P 8(R8), [V16.D2]; \
	MADD    R5, R4, R10, R10

// func combineNEON(dst []float64, index []int32, value, table []float64)
TEXT ·combineNEON(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R6
	MOVD index_base+24(FP), R1
	MOVD index_len+32(FP), R2
	MOVD value_base+48(FP), R3
	MOVD table_base+72(FP), R4
	LSL  $3, R6, R5
	CBZ  R6, done

columns:
	ZERO4(V0, V1, V2, V3)
	MOVD R1, R7
	MOVD R3, R8
	MOVD R2, R9
	CBZ  R9, store

entry:
	NEXT_ENTRY
	VLD1 (R10), [V4.D2, V5.D2, V6.D2, V7.D2]
	ADD_SCALED(V16)
	SUBS $1, R9
	BGT  entry

store:
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	ADD    $64, R4
	SUBS   $8, R6
	BGT    columns

done:
	RET

// func spreadNEON(table []float64, index []int32, value, src []float64)
TEXT ·spreadNEON(SB), NOSPLIT, $0-96
	MOVD table_base+0(FP), R4
	MOVD index_base+24(FP), R1
	MOVD index_len+32(FP), R2
	MOVD value_base+48(FP), R3
	MOVD src_base+72(FP), R0
	MOVD src_len+80(FP), R6
	LSL  $3, R6, R5
	CBZ  R6, done
	CBZ  R2, done

columns:
	VLD1.P 64(R0), [V4.D2, V5.D2, V6.D2, V7.D2]
	MOVD   R1, R7
	MOVD   R3, R8
	MOVD   R2, R9

entry:
	NEXT_ENTRY
	VLD1 (R10), [V0.D2, V1.D2, V2.D2, V3.D2]
	ADD_SCALED(V16)
	VST1 [V0.D2, V1.D2, V2.D2, V3.D2], (R10)
	SUBS $1, R9
	BGT  entry

	ADD  $64, R4
	SUBS $8, R6
	BGT  columns

done:
	RET

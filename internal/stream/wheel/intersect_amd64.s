//go:build !purego

#include "textflag.h"

// func intersectAVX2(b, w, x, y, z *byte, rows int)
// rows is a positive multiple of 32.
TEXT ·intersectAVX2(SB), NOSPLIT, $0-48
	MOVQ b+0(FP), DI
	MOVQ w+8(FP), R8
	MOVQ x+16(FP), R9
	MOVQ y+24(FP), R10
	MOVQ z+32(FP), R11
	MOVQ rows+40(FP), CX
	XORQ AX, AX

loop:
	VMOVDQU (DI)(AX*1), Y0
	VPAND   (R8)(AX*1), Y0, Y0
	VPAND   (R9)(AX*1), Y0, Y0
	VPAND   (R10)(AX*1), Y0, Y0
	VPAND   (R11)(AX*1), Y0, Y0
	VMOVDQU Y0, (DI)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, CX
	JB      loop
	VZEROUPPER
	RET

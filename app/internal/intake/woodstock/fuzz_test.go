package woodstock

import (
	"testing"

	"greenup/app/internal/intake/imported/importedtest"
)

var seedModel = map[string]string{
	"m.pri": "CONTROL [m.run]\nCONSTANTS [m.con]\nLANDSCAPE [M.LAN]\nAREAS [m.are]\nYIELDS [m.yld]\nACTIONS [m.act]\nTRANSITIONS [m.trn]\n" +
		"OUTPUTS [m.out]\nOPTIMIZE [m.opt]\nLIFESPAN\n? ? 9",
	"m.run": "*LENGTH 4 ; periods",
	"m.con": "k 0.5\nn 2 * 1",
	"m.inc": "*AGGREGATE trees\npine fir",
	"m.lan": "*THEME species\npine\nfir\nbare\n*INCLUDE m.inc\n*THEME site\nFOR i := 1 TO #n\ni\nENDFOR",
	"m.are": "*A pine 1 4 1,000 20\n*A fir 2 1 30 _LOCK 2",
	"m.yld": "*Y pine ?\n_AGE vol ba\n10 100 30\n*Y ? ? {the rest}\nvol 1 5 10 15\n*YT ? ?\nd 1 1 0.9\n*YC ? ?\nv _EQUATION(vol*d^2)\nr _RANGE(v,1,50)\ns _SHIFT(v,1)",
	"m.act": "*ACTION thin N\n*OPERABLE thin\npine ? _AGE >= 2 AND (ba > 1 OR _CP = 2)\n*PARTIAL thin\nvol\n*ACTION cut Y _LOCKEXEMPT\n*OPERABLE cut\ntrees ? vol >= 10\n" +
		"*AGGREGATE both\nthin cut",
	"m.trn": "*CASE thin\n*SOURCE ? ? @AGE(1..6)\n*TARGET fir ? 100 _LOCK 1\n*CASE cut\n*SOURCE !bare ?\n*TARGET ? ? 60 _REPLACE(_TH2,3-_TH2)\n*TARGET bare ? 40 _AGE 1",
	"m.out": "FOREACH z IN (_TH2)\n*OUTPUT az\n*SOURCE ? z @YLD(r,1..1) _INVENT(cut) _AREA\nENDFOR\n*OUTPUT x(_TH1)\n*SOURCE both vol * d + cut s * #k\n*OUTPUT q\n*SOURCE x / a1\n*LEVEL l",
	"m.opt": "*OBJECTIVE\n_MAXMIN x - _PENALTY(g) 1.._LENGTH\n*CONSTRAINTS\n_EVEN(x(pine),90%) 1..3\nx - l >= 0 1,2\n_NDY(l) 1..2\na2 - a2[0] >= 0 4 _GOAL(g,2)\n*EXCLUDE\nthin 4",
}

func FuzzOpen(f *testing.F) { importedtest.Fuzz(f, seedModel, "m.pri", Open) }

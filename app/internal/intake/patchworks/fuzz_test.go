package patchworks

import (
	"testing"

	"greenup/app/internal/intake/imported/importedtest"
)

var seedModel = map[string]string{
	"m.pin": `int periods = 2 + 2; Horizon.setHorizon(periods, 10); /* its tables */ String in = "t/";
		blocks = in + "blocks.csv"; sourceRelative("more.bsh"); if (x) { control.inputTopology("topo.csv", 20d); }`,
	"more.bsh":            `block_key = "ID"; control.inputGroups("t\\groups.csv"); // zones`,
	"t/blocks.csv":        "BLOCK,TYPE,TRACK,OFFSET,AREA\n1,managed,a,30,10\n1,unmanaged,b,30,1\n2,managed,b,80,5",
	"t/curves.csv":        "CURVE,X,Y\nc,0,0\nc,100,300\none,0,1",
	"t/features.csv":      "TRACK,LABEL,METHOD,CURVE\na,feature.Yield,,c\nb,feature.Yield,A,c\nb,feature.Share,P,one",
	"t/treatments.csv":    "TRACK,TREATMENT,BEGIN,END,NEWTRACK,ADJUST,OFFSET,RETAIN,MANUAL\na,CT,42,42,b,R,0,15,\na,CC,60,999,a,A,0,,\nb,CC,50,999,a,A,-2,,false",
	"t/products.csv":      "TRACK,TREATMENT,LABEL,METHOD,CURVE,FUTURE,ADJUST\na,CT,product.Yield,,c,,\nb,CC,product.Yield,,c,0,\nb,CC,product.Cost,N,one,8,R",
	"t/accounts.csv":      "GROUP,ATTRIBUTE,ACCOUNT,SUM\n_ALL_,product.Yield,value,40\n_ALL_,product.Cost,value,-9\nz,feature.Yield,stock,1\n_MANAGED_,feature.Share,share,1",
	"t/groups.csv":        "BLOCK,GROUP\n1,z",
	"t/strata.csv":        "TRACK,AU\na,1\nb,2",
	"topo.csv":            "BLOCK1,BLOCK2,DISTANCE,LENGTH\n1,2,0,100\n1,-9999,0,50",
	"t/targetSummary.csv": "TARGET,PERIOD,MINIMUM,MINWEIGHT,MAXIMUM,MAXWEIGHT\nvalue,1,9000,1,0,1\nstock,3,100,2,900,1",
	"t/targetStatus.csv":  "TARGET,ACTIVE,MINACTIVE,MAXACTIVE\nvalue,true,true,false\nstock,true,true,true",
	"schedule.csv":        "BLOCK,DELTA,TREATMENT\n1,12,CT\n2,3,CC",
}

func FuzzOpen(f *testing.F) { importedtest.Fuzz(f, seedModel, "m.pin", Open) }

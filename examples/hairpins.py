"""The best hairpin of each gene of a GFF3, as a data frame: hairpins.py GENOME GENES.gff3"""

import sys

import pandas

import palidx

with palidx.build(sys.argv[1]) as index:
    best = index.find(regions_file=sys.argv[2], feature="gene", min_arm=6, max_spacer=20, k=1)
print(pandas.DataFrame(best).set_index("region")[["start", "end", "arm", "spacer"]])

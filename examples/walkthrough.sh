#!/usr/bin/env bash
# From a genome to a browser track, with `palidx` on the PATH. It works in a temporary folder.
set -euo pipefail
data=$(cd "$(dirname "$0")/data" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

echo "# Build once"
cp "$data/lambda.fa.gz" .
palidx build -q lambda.fa.gz -o lambda.palidx

echo "# Ship the index alone: it holds the sequence"
mkdir elsewhere && cp lambda.palidx elsewhere/
rm lambda.fa.gz lambda.palidx
cd elsewhere
palidx verify lambda.palidx 2>&1

echo "# The longest palindrome of each gene"
palidx query lambda.palidx -R "$data/lambda_genes.bed" -f tsv | cut -f 2-4,6,7

echo "# A track for IGV or the UCSC browser"
palidx query lambda.palidx --window 1k -f bedgraph -o lambda.bedgraph
head -n 3 lambda.bedgraph

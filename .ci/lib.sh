# What the checks and benchmarks share. Source it from the root of the repository.

genomes=$PWD/target/genomes

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
}

# Unpacks four real genomes, a plastid and some human genes from Debian's packages into $genomes.
fetch_genomes() {
    [ -f "$genomes/chrX.fa.gz" ] && [ -f "$genomes/plastid.gb.gz" ] && return
    mkdir -p "$genomes/packages"
    (
        cd "$genomes/packages"
        local download=(apt-get download -qq -o APT::Sandbox::User="$(id -un)" bowtie2-examples bowtie-examples smalt-examples emboss-test python-biopython-doc)
        "${download[@]}" 2> /dev/null || { as_root apt-get update -qq && "${download[@]}"; }
        for package in *.deb; do dpkg -x "$package" .; done
        cd usr/share/doc
        mv bowtie2/examples/reference/lambda_virus.fa.gz "$genomes/lambda.fa.gz"
        mv bowtie/examples/genomes/NC_008253.fna.gz "$genomes/ecoli.fa.gz"
        mv smalt/test/data/genome_1.fa.gz "$genomes/falciparum.fa.gz"
        mv ../EMBOSS/test/embl/hum1.dat "$genomes/hum1.embl"
        mv python-biopython-doc/Tests/GenBank/NC_000932.gb.gz "$genomes/plastid.gb.gz"
        mv smalt/test/data/hs37chrXtrunc.fa.gz "$genomes/chrX.fa.gz"
    )
    rm -r "$genomes/packages"
}

# Unpacks raw PacBio reads of E. coli there too.
fetch_reads() {
    [ -f "$genomes/pacbio.fastq" ] && return
    (
        enter_scratch
        apt-get download -qq -o APT::Sandbox::User="$(id -un)" wtdbg2-examples
        dpkg -x ./*.deb .
        tar -xzf usr/share/doc/wtdbg2-examples/selfSampleData.tar.gz
        mv selfSampleData/pacbio_filtered.fastq "$genomes/pacbio.fastq"
    )
}

# Makes a virtual environment, target/python, with the tools that build and check the Python code.
install_python_tools() {
    [ -x target/python/bin/pip ] || python3 -m venv target/python
    target/python/bin/pip install --quiet --disable-pip-version-check 'ruff>=0.14,<1' 'mypy>=1.15' \
        'maturin>=1.9.4,<2' pytest numpy pandas polars biopython pyranges bioframe pysam
}

# Makes another, target/snakemake, with Snakemake and any named plugins.
install_snakemake() {
    [ -x target/snakemake/bin/pip ] || python3 -m venv target/snakemake
    target/snakemake/bin/pip install --quiet --no-compile --disable-pip-version-check 'snakemake>=9,<10' "$@"
}

# Moves into a temporary folder, which goes when the script ends.
enter_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch"
}

# same WHAT EXPECTED FOUND
same() {
    if [ -n "$2" ] && [ "$2" = "$3" ]; then
        echo "ok: $1"
    else
        echo "FAILED: $1" >&2
        diff <(echo "$2") <(echo "$3") | head -n 20 >&2
        exit 1
    fi
}

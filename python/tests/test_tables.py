"""Tables pass between palidx and the real PyRanges, bioframe and pandas."""

import io

import bioframe
import pandas
import pyranges
import pytest

import palidx

# The other packages may warn of one another.
pytestmark = pytest.mark.filterwarnings("ignore", "error::palidx.PalidxWarning")

GTF = 'chr1\ts\texon\t11\t40\t.\t+\t.\tgene_id "a";\nchr1\ts\tgene\t1\t70\t.\t-\t.\tgene_id "b";\n'
PLACES = {">chr1:11-40", ">chr1:1-70/rc"}


@pytest.fixture
def places(command, tmp_path):
    index = palidx.build({"chr1": "ACGT" * 25}, tmp_path / "index")

    def of(table):
        # Any warning is an error here, so the table's kind was proven.
        index.query(regions_file=table, stranded=True)
        fasta = command("fetch", index.path, "-s", "-R", table)
        return {line.split()[0] for line in fasta.splitlines() if line.startswith(">")}

    return of


@pytest.mark.parametrize("write", ["to_csv", "to_bed", "to_gtf", "to_gff3"])
def test_pyranges(places, tmp_path, write):
    (tmp_path / "genes.gtf").write_text(GTF)
    table = tmp_path / "table"
    getattr(pyranges.read_gtf(str(tmp_path / "genes.gtf")), write)(str(table))
    assert places(table) == PLACES


@pytest.mark.parametrize("separator", ["\t", ","])
def test_bioframe(places, tmp_path, separator):
    bed, table = tmp_path / "genes.bed", tmp_path / "table"
    rows = [("chr1", 10, 40, "A", 0, "+"), ("chr1", 0, 70, "CAG", 0, "-")]
    frame = pandas.DataFrame(rows, columns=bioframe.SCHEMAS["bed6"])
    bioframe.to_bed(frame, bed)
    assert places(bed) == PLACES
    bioframe.cluster(frame).to_csv(table, sep=separator)
    assert places(table) == PLACES
    # bioframe leaves a GTF's positions as they are.
    (tmp_path / "genes.gtf").write_text(GTF)
    genes = bioframe.read_table(tmp_path / "genes.gtf", schema="gtf")
    genes.to_csv(table, sep=separator, index=False)
    assert places(table) == PLACES


def test_pandas_reads_every_row_whatever_the_names(command, tmp_path):
    names = ['"a', '"=1+1"', "b", 'c"']
    index = palidx.build(dict.fromkeys(names, '"aba"'), tmp_path / "index", input_format="text")
    frame = pandas.read_csv(io.StringIO(command("query", index.path, "--per-sequence")), sep="\t")
    assert [name.removeprefix("\\") for name in frame["#seq"]] == names
    assert list(frame["sequence"]) == ['\\"aba"'] * 4

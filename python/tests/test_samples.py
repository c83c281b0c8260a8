"""Lists of samples, and indexes as inputs."""

import gzip

import pytest

import palidx


@pytest.fixture
def files(tmp_path):
    (tmp_path / "a.fna.gz").write_bytes(gzip.compress(b">c1\nGGCC\n>c2\nTTGAATTCGG\n"))
    palidx.build({"c1": "AGCTT"}, tmp_path / "b.palidx")
    (tmp_path / "none.fa").touch()
    return [tmp_path / name for name in ("a.fna.gz", "b.palidx", "none.fa")]


def test_samples_come_as_a_dict_as_paths_or_as_a_list_file(files, tmp_path):
    (tmp_path / "list.txt").write_text(f"{files[0]}\nb\t{files[1]}\n")
    for samples in ({"a": files[0], "b": str(files[1])}, files[:2], tmp_path / "list.txt"):
        index = palidx.build(samples=samples)
        assert list(index.sequences) == ["a#c1", "a#c2", "b#c1"]
        table = index.query(per_sample=True)
        assert list(table["region"]) == ["a", "b"]
        assert list(table["sequence"]) == ["GAATTC", "AGCT"]
    assert list(index.find(min_arm=2, per_sample=True, k=1)["seq"]) == ["a#c2", "b#c1"]


def test_an_index_is_a_source(files):
    index = palidx.build(files[1], pairing="mirror")
    assert list(index.query()["sequence"]) == ["TT"]


def test_mistakes_are_named_in_pythons_terms(files, tmp_path):
    with pytest.raises(ValueError, match="skip_empty=True"):
        palidx.build(samples=files)
    with pytest.warns(palidx.PalidxWarning, match="passed over: 1"):
        index = palidx.build(samples=files, skip_empty=True)
    with pytest.raises(ValueError, match="regions does not apply with per_sample"):
        index.find("a#c1", per_sample=True)
    with pytest.raises(ValueError, match="give each its own"):
        palidx.build(samples=[files[0], files[0]])
    with pytest.raises(ValueError, match="just one"):
        palidx.build(files[0], samples=files)
    (tmp_path / "list.txt").write_text(f"{files[0]}\nmissing.fa\n")
    with pytest.raises(FileNotFoundError, match="line 2: missing.fa"):
        palidx.build(samples=tmp_path / "list.txt")

//! Positions past 32 bits. This takes about a gigabyte of memory, and as much temporary space.

use std::io::{Read, repeat};

use palidx::Builder;

#[test]
fn a_site_after_four_billion_unknown_bases_is_found_in_its_place() {
    const GAP: u64 = 1 << 32;
    let fasta = b">s\n".chain(repeat(b'N').take(GAP)).chain(&b"GAATTC\n"[..]);
    let folder = tempfile::tempdir().unwrap();
    let index = Builder::new()
        .add_reader("large.fa", fasta)
        .unwrap()
        .save(folder.path().join("index"))
        .unwrap();

    for region in [index.whole(), index.region("s:4,294,967,290-").unwrap()] {
        let site = region.longest().unwrap().unwrap();
        assert_eq!(
            (site.range(), index.letters(site).unwrap()),
            (GAP..GAP + 6, b"GAATTC".to_vec())
        );
    }
}

#![no_main]

use std::sync::LazyLock;

use palidx::{Builder, Index, Numbering};

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let add = |builder: Builder, name| builder.add_sequence(name, "GAATTCAT".repeat(20)).unwrap();
    ["a", "1", "a:1-4", "track", "é b"].into_iter().fold(Builder::new(), add).build().unwrap()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(region) = INDEX.region(&String::from_utf8_lossy(data)) {
        region.longest().unwrap();
    }
    let name = ["regions", "a.bed", "a.vcf", "a.gtf", "a.saf"][data.len() % 5];
    if let Ok(rows) = INDEX.read_regions(name, std::io::Cursor::new(data.to_vec())) {
        let flag = |bit: usize| data.len() >> bit & 1 == 1;
        let rows = rows
            .skip_missing(flag(0))
            .stranded(flag(4))
            .circular(flag(5))
            .numbering((flag(1) && flag(2)).then_some(Numbering::OneBased))
            .feature((flag(1) && flag(3)).then_some("gene"));
        for row in rows.flatten() {
            let region = row.region.flanked(3).on_strand(row.strand.unwrap_or_default());
            region.unwrap().longest().unwrap();
        }
    }
    if let Ok(rows) = INDEX.read_regions("repeats", std::io::Cursor::new(data.to_vec())) {
        let mut rows = rows.circular(data.len() % 2 == 1);
        while let Ok(Some(repeat)) = rows.next_repeat() {
            let [left, right] = repeat.arms;
            assert!(left.start <= left.end && left.end <= right.start && right.start <= right.end);
        }
    }
});

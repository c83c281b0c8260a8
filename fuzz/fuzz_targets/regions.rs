#![no_main]

use std::sync::LazyLock;

use palidx::{Builder, Index};

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let add = |builder: Builder, name| builder.add_sequence(name, "GAATTCAT".repeat(20)).unwrap();
    ["a", "1", "a:1-4", "track", "é b"].into_iter().fold(Builder::new(), add).build().unwrap()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(region) = INDEX.region(&String::from_utf8_lossy(data)) {
        region.longest().unwrap();
    }
    if let Ok(rows) = INDEX.read_regions("regions", std::io::Cursor::new(data.to_vec())) {
        for row in rows.skip_missing(data.len() % 2 == 0).flatten() {
            row.region.longest().unwrap();
        }
    }
});

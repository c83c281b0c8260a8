#![no_main]

use std::io::Cursor;
use std::sync::LazyLock;

use palidx::{Builder, Index};

const NAMES: [&str; 4] = ["a", "1", "a:1-4", "é b"];

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let add = |builder: Builder, name| builder.add_sequence(name, "GAATTCAT").unwrap();
    NAMES.into_iter().fold(Builder::new(), add).build().unwrap()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(aliases) = INDEX.read_aliases("names", Cursor::new(data.to_vec())) else { return };
    for name in NAMES {
        assert_eq!(aliases.sequence(name).unwrap().name(), name);
    }
    for word in String::from_utf8_lossy(data).split_whitespace().take(20) {
        if let Ok(region) = aliases.circular_region(word) {
            region.upstream(3).longest().unwrap();
        }
    }
    if let Ok(rows) = aliases.read_regions("regions", Cursor::new(data.to_vec())) {
        for row in rows.skip_missing(true).flatten() {
            row.region.downstream(3).longest().unwrap();
        }
    }
});

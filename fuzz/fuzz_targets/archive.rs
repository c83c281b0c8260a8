//! Repairs the checksums first, so that the fuzzer's changes reach the queries.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/library/forge.rs"]
mod forge;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = data.to_vec();
    if bytes.len() >= 64 && (64..=bytes.len()).contains(&forge::archive_end(data)) {
        forge::reseal(&mut bytes, forge::archive_end(data));
    }
    if let Ok(index) = palidx::Index::from_bytes(bytes) {
        let answers = palidx_fuzz::query(&index);
        assert!(index.verify().is_err() || answers.is_ok(), "verify passed, but {answers:?}");
    }
});

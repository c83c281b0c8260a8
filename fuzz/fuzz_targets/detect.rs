//! Format, compression and encoding are all left to detection.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| palidx_fuzz::build(data, None));

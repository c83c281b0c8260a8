#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| palidx_fuzz::build(
    data,
    Some(palidx::InputFormat::SnapGene)
));

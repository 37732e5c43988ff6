#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| macf_fuzz::scene3d::mesh(bytes));

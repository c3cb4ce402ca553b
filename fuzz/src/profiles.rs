//! `make fuzz-profiles`: any bytes as an ICC profile, and the conversions to and from it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vimage_harness::cases::converter::profile::conversions(bytes);
});

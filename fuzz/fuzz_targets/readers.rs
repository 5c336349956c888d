//! No file makes a reader panic, hang or take memory out of proportion.
#![no_main]

mod feed;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    feed::feed(input);
});

//! Any bytes as a gap file: it gives a value for each letter, or an error.
#![no_main]

use armspan_fuzz::{read, write};
use armspan_read::{GapFile, ReadOptions};

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let Ok(mut file) = GapFile::open(write("gaps", contents)) else { return };
    let outcome =
        read(write("in", b">1\nACGT\n>a\n>b\nACG\n"), ReadOptions::default(), 1, |batch| {
            let letters: usize = batch.sequences().iter().map(|sequence| sequence.len()).sum();
            assert_eq!(file.gaps_for(batch)?.len(), letters);
            Ok(())
        });
    outcome.and_then(|_| file.finish()).ok();
});

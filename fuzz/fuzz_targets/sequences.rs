//! Any bytes as a sequence file: the records must not depend on the size of the blocks.
#![no_main]

use armspan::Alphabet;
use armspan_fuzz::{read, write};
use armspan_read::{Names, ReadOptions};

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    let path = write("in", contents);
    for alphabet in [Alphabet::Dna, Alphabet::Protein, Alphabet::Text] {
        let names = [Names::Id, Names::Accession, Names::File][contents.len() % 3];
        let options = ReadOptions::new().alphabet(alphabet).names(names);
        let [large, small] = [4096, 1 + contents.len() % 67]
            .map(|block| read(path.clone(), options.clone(), block, |_| Ok(())).ok());
        assert_eq!(large, small);
    }
});

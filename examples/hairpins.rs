//! Prints the hairpins of a sequence file, such as a gzipped FASTA file.

use std::{env, error::Error, ops::ControlFlow};

use armspan::{Alphabet, Query, Searcher};
use armspan_read::{Batch, Reader};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args_os().nth(1).ok_or("usage: hairpins FILE")?;
    let searcher = Searcher::find(&Query::new().min_arm(14), Alphabet::Dna)?;
    let (mut reader, mut batch) = (Reader::open(path)?, Batch::new());
    while reader.next_batch(&mut batch)? {
        searcher.search(&batch.sequences(), |hits| {
            for &(record, hit) in hits {
                println!("{}\t{:?}\t{:?}", batch.record(record).name, hit.left(), hit.right());
            }
            ControlFlow::Continue(())
        })?;
    }
    Ok(())
}

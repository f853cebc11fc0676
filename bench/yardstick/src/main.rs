//! Prints the seconds that one thread of libsais takes for the suffix array of a
//! file of letters, and then for the suffix array with its LCP array.

use std::{env, error::Error, fs, time::Instant};

use libsais::SuffixArrayConstruction;

fn main() -> Result<(), Box<dyn Error>> {
    let letters = fs::read(env::args_os().nth(1).ok_or("usage: yardstick LETTERS")?)?;
    let started = Instant::now();
    let suffixes =
        SuffixArrayConstruction::for_text(&letters).in_owned_buffer32().single_threaded().run()?;
    let sorted = started.elapsed();
    let permuted = suffixes.plcp_construction().single_threaded().run()?;
    let common = permuted.lcp_construction().single_threaded().run()?;
    let done = started.elapsed();
    assert_eq!(common.lcp().len(), letters.len());
    println!("{} {}", sorted.as_secs_f64(), done.as_secs_f64());
    Ok(())
}

//! Times the library alone, for `bench/python_overhead.py`.
//!
//! The argument is a file with a DNA sequence on each line. For each line such
//! as `find direct` on standard input, this searches them all, and prints the seconds
//! taken and the total length of the results.

use std::{env, error::Error, fs, io, time::Instant};

use armspan::{Query, Sequence};

fn main() -> Result<(), Box<dyn Error>> {
    let text = fs::read_to_string(env::args_os().nth(1).ok_or("usage: library_time FILE")?)?;
    let sequences: Vec<_> = text.lines().map(Sequence::dna).collect();
    for line in io::stdin().lines() {
        let line = line?;
        let (command, kind) = line.split_once(' ').ok_or("write a command and a kind")?;
        let (query, is_table) = (Query::new().kind(kind.parse()?), command == "table");
        let (started, mut total) = (Instant::now(), 0);
        for &sequence in &sequences {
            total +=
                if is_table { query.table(sequence)?.len() } else { query.find(sequence)?.len() };
        }
        println!("{} {total}", started.elapsed().as_secs_f64());
    }
    Ok(())
}

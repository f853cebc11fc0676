//! From the input flags to an open reader.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use armspan::tuning::Tuning;
use armspan_read::{Circular, ReadOptions, Reader, Region, Source, tuning::ReadTuning};

use crate::{
    failure::{Failure, Result},
    flags::InputFlags,
    page::{self, IN_PAGE},
};

/// The files to read, where `-` is standard input. There are none with `-s`.
pub fn files(input: &InputFlags, command: &str) -> Result<Vec<PathBuf>> {
    if input.sequence.is_some() || !input.files.is_empty() {
        return Ok(input.files.clone());
    }
    if io::stdin().is_terminal() {
        return Err(Failure::Usage(format!(
            "no input: give a file, a pipe or -s WORD, as in armspan {command} genome.fa"
        )));
    }
    Ok(vec!["-".into()])
}

/// How many records the flags alone promise.
pub fn min_records(input: &InputFlags, files: &[PathBuf]) -> u64 {
    let is_whole = input.region.is_empty() && input.regions.is_none();
    (if is_whole { files.len() } else { input.region.len() }) as u64
}

pub fn open(
    input: &InputFlags,
    files: Vec<PathBuf>,
    circular: Circular,
    is_copied: bool,
    tuning: &Tuning,
) -> Result<Reader> {
    let mut regions = input.region.clone();
    if let Some(bed) = &input.regions {
        regions.extend(Region::read_bed(bed)?);
    }
    let word = input.sequence.clone().map(|word| Source::Word(word.into_encoded_bytes()));
    let sources = files.into_iter().map(source).collect::<Result<Vec<_>>>()?;
    let options = ReadOptions::new()
        .alphabet(input.alphabet)
        .mask_lowercase(input.mask_lowercase)
        .regions(regions)
        .names(input.names)
        .circular(circular)
        .verbatim(is_copied);
    let reader = options.open(sources.into_iter().chain(word))?;
    Ok(ReadTuning { level: tuning.level(), ..ReadTuning::default() }.apply(reader))
}

fn source(file: PathBuf) -> Result<Source> {
    if IN_PAGE {
        let contents = page::file(&file).ok_or(Failure::Data(page::OUT_OF_MEMORY.into()))?;
        return Ok(Source::bytes(file.display().to_string(), contents));
    }
    let name = file.to_string_lossy();
    if name.len() >= 8 && name.chars().all(|it| "ACGTUNacgtun".contains(it)) && !file.exists() {
        return Err(Failure::Data(format!(
            "{name}: no such file: to search these letters, put -s before them"
        )));
    }
    Ok(if file == *"-" { Source::Stdin } else { Source::Path(file) })
}

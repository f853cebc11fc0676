//! Every documented item of the crate, used as a dependent crate would use it. The formats are held by
//! `tests/release/` at the top of the repository.
//!
//! Written against the releases 3004b48 and 0.2.0. It may gain cases, but must never be edited to make
//! a change pass.

use std::{fmt::Debug, fmt::Display, fs, hash::Hash, io, path::PathBuf};

use armspan::{Alphabet, Sequence};
use armspan_read::{
    Batch, Circular, GapFile, Names, OwnedRecord, Progress, ReadError, ReadOptions, ReadWarning,
    Reader, Record, Region, Source,
};
use tempfile::TempDir;

type Result<T> = std::result::Result<T, ReadError>;

const TWO: &str = ">a circular=true\nGGATcc\n>b\nACGTA\n";

fn write(folder: &TempDir, name: &str, contents: &str) -> PathBuf {
    let path = folder.path().join(name);
    fs::write(&path, contents).unwrap();
    path
}

fn first_batch(options: ReadOptions, name: &str, contents: &str) -> Result<Batch> {
    let (folder, mut batch) = (TempDir::new()?, Batch::default());
    options.open([Source::Path(write(&folder, name, contents))])?.next_batch(&mut batch)?;
    Ok(batch)
}

/// Each record as `name:offset:letters`.
fn listed(batch: Result<Batch>) -> Vec<String> {
    let batch = batch.unwrap();
    let line = |record: Record| {
        format!("{}:{}:{}", record.name, record.offset, String::from_utf8_lossy(record.letters))
    };
    (0..batch.len()).map(|index| line(batch.record(index))).collect()
}

#[test]
fn traits() {
    fn is_shared<T: Send + Sync + 'static>() {}
    fn is_sent<T: Send + 'static>() {}
    fn is_value<T: Clone + Debug + Send + Sync + 'static>() {}
    fn is_choice<T: Copy + Debug + Default + Eq + Hash>() {}
    fn is_copied<T: Copy + Debug + Send + Sync>() {}
    fn is_message<T: Clone + Debug + Display + Eq + Send + Sync>() {}
    fn is_error<T: std::error::Error + From<io::Error> + Into<io::Error> + Send + Sync>() {}
    let _ = [is_shared::<Batch>, is_sent::<Reader>, is_sent::<GapFile>, is_copied::<Record>];
    let _ = [is_value::<Progress>, is_value::<ReadOptions>, is_value::<Region>, is_value::<Source>];
    let _ = [is_choice::<Circular>, is_choice::<Names>, is_message::<ReadWarning>];
    is_error::<ReadError>();
    assert_eq!((Circular::No, Names::Id), Default::default());
    assert_eq!(Progress::default().bytes_read(), 0);
}

#[test]
fn batches() -> Result<()> {
    let folder = TempDir::new()?;
    let path = write(&folder, "two.fa", TWO);
    let (mut reader, mut batch) = (Reader::open(&path)?, Batch::new());
    let progress: Progress = reader.progress();
    assert!(batch.is_empty() && reader.next_batch(&mut batch)?);
    assert_eq!((batch.len(), batch.source_name()), (2, path.to_str().unwrap()));
    assert!(batch.memory() >= 11usize);
    let Record { name, letters, offset, full_len, is_marked_circular, .. } = batch.record(0);
    assert_eq!((name, letters, offset, full_len), ("a", &b"GGATcc"[..], 0u64, 6u64));
    assert!(is_marked_circular && !batch.record(1).is_marked_circular);
    let sequences: Vec<Sequence> = batch.sequences();
    assert_eq!((sequences[1].alphabet(), sequences[1].len()), (Alphabet::Dna, 5));
    assert!(!reader.next_batch(&mut batch)? && batch.is_empty());
    assert_eq!((progress.bytes_read(), progress.total_bytes()), (33u64, Some(33u64)));
    Ok(())
}

#[test]
fn options() -> Result<()> {
    let (new, two) = (ReadOptions::new, |options| first_batch(options, "two.fa", TWO));
    assert_eq!(listed(two(ReadOptions::default())), ["a:0:GGATcc", "b:0:ACGTA"]);
    assert_eq!(listed(two(new().mask_lowercase(true))), ["a:0:GGATXX", "b:0:ACGTA"]);
    assert_eq!(listed(two(new().names(Names::File))), ["two_a:0:GGATcc", "two_b:0:ACGTA"]);
    assert_eq!(listed(first_batch(new().alphabet(Alphabet::Text), "word", "né\n")), ["seq:0:né"]);
    let entry = "LOCUS p 2 bp\nVERSION X1.2\nORIGIN\n 1 ac\n//\n";
    assert_eq!(listed(first_batch(new().names(Names::Accession), "p.gb", entry)), ["X1.2:0:ac"]);
    for (circular, expected) in
        [(Circular::No, [false; 2]), (Circular::All, [true; 2]), (Circular::Marked, [true, false])]
    {
        let batch = two(new().circular(circular))?;
        assert!(batch.sequences().iter().map(Sequence::is_circular).eq(expected));
    }

    let folder = TempDir::new()?;
    let in_bed: Vec<Region> = Region::read_bed(write(&folder, "parts.bed", "b\t1\t4\n"))?;
    assert_eq!(listed(two(new().regions(in_bed))), ["b:1:CGT"]);
    assert_eq!(listed(two(new().regions([Region::parse("b:2-4")?]))), ["b:1:CGT"]);

    let mut batch = Batch::new();
    new()
        .alphabet(Alphabet::Protein)
        .open(vec![Source::Word(b"MKV".to_vec())])?
        .next_batch(&mut batch)?;
    assert_eq!(listed(Ok(batch)), ["seq:0:MKV"]);
    Ok(())
}

#[test]
fn gap_files() -> Result<()> {
    let (folder, batch) = (TempDir::new()?, first_batch(ReadOptions::new(), "two.fa", TWO)?);
    for contents in ["0 0 0 0 0 0 0 7 7 0 0\n", "b\t1\t3\t7\n"] {
        let mut file = GapFile::open(write(&folder, "gaps", contents))?;
        let gaps: Vec<u32> = file.gaps_for(&batch)?;
        assert_eq!(gaps, [0, 0, 0, 0, 0, 0, 0, 7, 7, 0, 0]);
        assert_eq!(file.finish()?, None::<ReadWarning>);
    }
    Ok(())
}

#[test]
fn errors_and_warnings() -> Result<()> {
    let shout = |setting: &str, _: Option<&str>| setting.to_uppercase();
    let error = first_batch(ReadOptions::new(), "bad.fa", ">p\nAC\nMKVL\n").err().unwrap();
    assert_eq!((error.record(), error.line()), (Some("p"), Some(3u64)));
    assert_eq!((error.is_usage(), error.io_kind()), (false, None));
    assert!(error.file().unwrap().ends_with("bad.fa") && error.worded(shout).contains("ALPHABET"));
    let missing = Reader::open("no such file").err().unwrap();
    assert_eq!(missing.io_kind(), Some(io::ErrorKind::NotFound));
    assert!(Region::parse("a:0-5").unwrap_err().is_usage());
    assert!(ReadOptions::new().open([Source::Stdin, Source::Stdin]).err().unwrap().is_usage());

    let folder = TempDir::new()?;
    let mut reader = Reader::open(write(&folder, "word.fa", ">w\nabaab\n"))?;
    reader.next_batch(&mut Batch::new())?;
    let warnings: Vec<ReadWarning> = reader.take_warnings();
    assert!(
        warnings[0].file().ends_with("word.fa") && warnings[0].worded(shout).contains("ALPHABET")
    );
    assert_eq!(reader.take_warnings(), []);
    Ok(())
}

#[test]
fn records_in_a_loop_and_bytes_in_memory() -> Result<()> {
    fn is_value<T: Clone + Debug + Send + Sync + 'static>(_: &T) {}
    let records = Reader::from_bytes(TWO)?.collect::<Result<Vec<OwnedRecord>>>()?;
    is_value(&records[0]);
    assert_eq!((records.len(), records[1].name(), records[1].sequence().len()), (2, "b", 5));
    assert_eq!(records[0].as_record().letters, b"GGATcc");

    let source = Source::bytes("order.csv", b"name,sequence\np1,ACGTACGT\n".to_vec());
    let mut reader = ReadOptions::new().names(Names::File).open([source])?;
    assert_eq!(reader.next().unwrap()?.name(), "order");
    assert!(reader.next().is_none());
    Ok(())
}

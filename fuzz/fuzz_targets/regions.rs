//! A region, a BED file, a sequence file and its two indexes, with `~~` between them.
#![no_main]

use armspan_fuzz::{read, write};
use armspan_read::{ReadOptions, Region};

fn first_part<'a>(bytes: &mut &'a [u8]) -> &'a [u8] {
    let len = bytes.windows(2).position(|pair| pair == b"~~").unwrap_or(bytes.len());
    let part = &bytes[..len];
    *bytes = bytes.get(len + 2..).unwrap_or_default();
    part
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut rest = data;
    let [region, bed, contents, index, block_index] = [(); 5].map(|()| first_part(&mut rest));
    let mut regions = Region::read_bed(write("bed", bed)).unwrap_or_default();
    regions.extend(Region::parse(&String::from_utf8_lossy(region)));
    write("in.fai", index);
    write("in.gzi", block_index);
    let options = ReadOptions::new().regions(regions).mask_lowercase(true);
    read(write("in", contents), options, 1 + data.len() % 67, |_| Ok(())).ok();
});

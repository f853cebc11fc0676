//! From `-o` and `--format` to an open output.

use std::{
    env,
    ffi::OsStr,
    io::{self, Write},
    path::{Path, PathBuf},
};

use armspan_write::{Format, Output, OutputOptions};
use same_file::Handle;

use crate::{
    failure::{Failure, Result, list},
    flags::{OutputFlags, format_named},
    interrupt,
    page::{self, IN_PAGE},
    shortage,
};

/// Set by tests, to write as on a file system that has no unnamed files.
const NAMED_TEMPORARY_VARIABLE: &str = "ARMSPAN_UNSTABLE_NAMED_TEMPORARY";

/// Extensions that promise a format which is not written. Any other unknown one gets the default.
const FOREIGN_FORMATS: &[&str] = &[
    "json", "xls", "xlsx", "parquet", "gtf", "wig", "bb", "bigbed", "vcf", "sam", "bam", "pdf",
    "eps", "jpg", "jpeg", "gif", "tif", "tiff", "gb", "gbk", "embl", "fastq", "fq", "2bit", "webp",
];
const FOREIGN_COMPRESSIONS: &[&str] = &["bz2", "xz", "zst", "zip", "lz4", "gzip", "bgzf", "svgz"];

/// Where the results go.
pub struct Destination {
    /// `None` is standard output.
    path: Option<PathBuf>,
    compress: bool,
}

impl Destination {
    /// The destination, and one of the `formats` of `command`. The first is the default.
    pub fn choose<F: Format>(
        flags: &OutputFlags,
        command: &str,
        formats: &[F],
    ) -> Result<(Self, F)> {
        let path = flags.output.clone().filter(|path| path != "-");
        let mut name = path.as_deref().unwrap_or(Path::new(""));
        let compress = matches!(&*extension(name), "gz" | "bgz");
        if compress {
            name = Path::new(name.file_stem().unwrap_or_default());
        }
        let extension = extension(name);
        if FOREIGN_COMPRESSIONS.contains(&&*extension) {
            return Err(Failure::Usage(format!(
                "armspan does not compress as .{extension}: end the name in .gz, or pipe the \
                 results into a compressor"
            )));
        }
        let refuse = |asked: &str| {
            let names: Vec<_> = formats.iter().map(|format| format.name()).collect();
            let choices = list(&names, "or");
            Err(Failure::Usage(match asked {
                "png" | "svg" => format!("{command} does not write {asked}: use armspan plot"),
                _ => format!(
                    "{command} does not write {asked}: use {choices}, as the extension of -o or with \
                     --format"
                ),
            }))
        };
        let own = |name: &str| F::named(name).filter(|format| formats.contains(format));
        let by_extension = format_named(&extension).filter(|&name| match name {
            // Scripts rely on getting the default format under these extensions.
            "summary" | "histogram" | "masked" => false,
            "paf" => own(name).is_some(),
            _ => true,
        });
        let format = match flags.format.or(by_extension) {
            Some(name) => own(name).map_or_else(|| refuse(name), Ok)?,
            None if FOREIGN_FORMATS.contains(&&*extension) => refuse(&extension)?,
            None => formats[0],
        };
        if compress && !format.may_be_compressed() {
            return Err(Failure::Usage(format!(
                "programs that read {} cannot open it inside gzip: take the last extension off \
                 the name",
                format.name()
            )));
        }
        Ok((Self { path, compress }, format))
    }

    /// Fails if the results would go to one of `inputs`, where `-` is standard input.
    pub fn refuse_to_overwrite<'a>(&self, mut inputs: impl Iterator<Item = &'a Path>) -> Result {
        let Some(output) = regular_file(self.path.as_deref(), Handle::stdout) else {
            return Ok(());
        };
        let is_output = |input: &&Path| {
            let path = Some(*input).filter(|&path| path != "-");
            regular_file(path, Handle::stdin).is_some_and(|input| input == output)
        };
        inputs.find(is_output).map_or(Ok(()), |_| {
            let name = self.name();
            Err(Failure::Usage(format!(
                "{name} is also an input: write the results to another file"
            )))
        })
    }

    pub fn open(&self, format: impl Format) -> Result<Output> {
        if IN_PAGE {
            return Ok(Output::to_function(page::output));
        }
        let force_named_temporary = env::var_os(NAMED_TEMPORARY_VARIABLE).is_some();
        let options = OutputOptions { compress: self.compress, force_named_temporary };
        let output = self.written(Output::open(self.path.as_deref(), options))?;
        if output.is_terminal() && format.is_binary() {
            return Err(Failure::Usage(format!(
                "{} is binary, and the output is a terminal: use -o FILE or a pipe",
                format.name()
            )));
        }
        if output.is_terminal() && format.is_picture() {
            return Err(Failure::Usage(
                match format.name() {
                    "html" => "a report needs a file: add -o report.html",
                    _ => "a plot needs a file: add -o plot.svg or -o plot.png",
                }
                .into(),
            ));
        }
        if let Some(path) = output.temporary_path() {
            shortage::remove_on_shortage(path.to_owned());
            self.written(interrupt::remove_on_signal(path.to_owned()))?;
        }
        Ok(output)
    }

    /// Adds the name of the output to a writer's error.
    pub fn written<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|error| Failure::writing(&self.name(), &error))
    }

    fn name(&self) -> String {
        self.path.as_ref().map_or("standard output".into(), |path| path.display().to_string())
    }
}

fn extension(path: &Path) -> String {
    path.extension().and_then(OsStr::to_str).unwrap_or_default().to_ascii_lowercase()
}

/// The identity of the file at `path`, or else of a standard stream, if it is a regular file.
fn regular_file(path: Option<&Path>, stream: fn() -> io::Result<Handle>) -> Option<Handle> {
    match path {
        // Opening a named pipe would block, or take its data.
        Some(path) => path.is_file().then(|| Handle::from_path(path).ok())?,
        None => {
            stream().ok().filter(|handle| handle.as_file().metadata().is_ok_and(|m| m.is_file()))
        }
    }
}

/// Writes a text of ours to standard output.
pub fn print(text: &[u8]) -> Result {
    let mut out = io::stdout();
    out.write_all(text)
        .and_then(|()| out.flush())
        .map_err(|error| Failure::writing("standard output", &error))
}

//! What all writers do.

use std::io;

use crate::Records;

/// Writes the results of a search, batch after batch.
pub trait Writer: Send {
    /// One result.
    type Item;
    /// A rendered slice of results.
    type Piece: Send + 'static;

    /// The half that runs in the search's threads.
    fn renderer(
        &self,
    ) -> impl Fn(&Records, &[(usize, Self::Item)]) -> Self::Piece + Sync + use<Self>;

    /// Announces the records whose results come next. Fails if the format cannot hold them.
    fn begin(&mut self, _records: &Records) -> io::Result<()> {
        Ok(())
    }

    /// Takes the next piece.
    fn take(&mut self, records: &Records, piece: Self::Piece) -> io::Result<()>;

    /// Completes the output. Gives the number of results and their noun, if they are counted.
    fn finish(self) -> io::Result<Option<(u64, &'static str)>>;
}

/// The error for results that a format cannot hold.
pub(crate) fn unfit(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = ["VERSION", "Query", "Reader", "align", "command", "lpf", "runs", "squares"]

# The letters and their alphabet. Bytes with no alphabet are 64-bit integers.
_Letters: TypeAlias = tuple[str | bytes, str | None]
# mask_simple, max_arm, terminal, min_purity and best.
_Choosing: TypeAlias = tuple[object, object, object, object, object]
_Rows: TypeAlias = NDArray[np.void]
_Column: TypeAlias = NDArray[np.uint32]

VERSION: str

@final
class Query:
    def __new__(
        cls,
        kind: object,
        min_arm: object,
        min_gap: object,
        min_gaps: bytes | None,
        max_gap: object,
        alpha: object,
        map: object,
        choosing: _Choosing,
        mismatches: object = None,
        iupac: object = None,
        wobble: object = None,
        no_nested: object = None,
        /,
    ) -> Self: ...
    def find(
        self, letters: _Letters, circular: object, flank: object, threads: object, /
    ) -> _Rows: ...
    def longest(
        self, letters: _Letters, circular: object, flank: object, threads: object, /
    ) -> _Rows: ...
    def table(
        self, letters: _Letters, with_gaps: object, threads: object, /
    ) -> tuple[_Column, _Column | None]: ...

@final
class Reader:
    def __new__(
        cls,
        path: str,
        alphabet: object,
        region: list[str],
        regions: str | None,
        mask_lowercase: object,
        names: str,
        threads: object,
        /,
    ) -> Self: ...
    def next_batch(self) -> list[tuple[str, Any, bool]] | None: ...

def align(
    letters: _Letters,
    kind: object,
    scores: object,
    min_score: object,
    max_distance: object,
    seed: object,
    min_arm: object,
    min_gap: object,
    max_gap: object,
    min_identity: object,
    iupac: object,
    wobble: object,
    choosing: _Choosing,
    circular: object,
    cigar: object,
    flank: object,
    map: object,
    threads: object,
    /,
) -> _Rows: ...
def runs(
    letters: _Letters,
    min_length: object,
    min_period: object,
    max_period: object,
    min_exponent: object,
    min_copies: object,
    circular: object,
    with_letters: object,
    threads: object,
    /,
) -> _Rows: ...
def squares(letters: _Letters, at: object, pick: object, threads: object, /) -> _Column: ...
def lpf(letters: _Letters, threads: object, /) -> tuple[_Column, _Column]: ...
def command(words: list[str], /) -> int: ...

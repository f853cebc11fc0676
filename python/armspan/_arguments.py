"""Turns arguments into the few immutable types that the compiled half takes.

A search may run without the GIL, so whatever another thread could change is copied
to bytes first.
"""

import mmap
import operator
import os
from array import array
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsBytes, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native

Integers: TypeAlias = Sequence[int] | NDArray[np.integer[Any] | np.bool_]
Letters: TypeAlias = str | bytes | bytearray | memoryview | SupportsBytes | Integers
Kinds: TypeAlias = str | Iterable[str]
Length: TypeAlias = SupportsIndex | float | str
Ratio: TypeAlias = SupportsIndex | float | Fraction | Decimal | str
LetterMap: TypeAlias = str | Mapping[str, str] | Mapping[int, int]

_SEQUENCES = "a str, bytes, a Biopython Seq, or a list or array of integers"
_LARGEST_GAP = 2**32 - 1


def letters(sequence: Any, alphabet: str | None) -> tuple[str | bytes, str | None]:
    """The letters and their alphabet. With none, they are packed 64-bit integers."""
    if isinstance(sequence, (str, bytes)):
        return sequence, "dna" if alphabet is None else alphabet
    if isinstance(sequence, os.PathLike):
        raise TypeError("the sequence is a path: search the records of armspan.read(path)")
    if _holds_bytes(sequence):
        return letters(bytes(sequence), alphabet)
    values = _integers(sequence, "the sequence", _SEQUENCES)
    if alphabet in (None, "text", "bytes"):
        signed = values.dtype.kind == "i"
        return values.astype(np.int64 if signed else np.uint64, copy=False).tobytes(), None
    if values.size and not 0 <= values.min() <= values.max() <= 255:
        raise ValueError(f"with alphabet={alphabet!r}, integers must be ASCII codes: leave it out")
    return values.astype(np.uint8, copy=False).tobytes(), alphabet


def _holds_bytes(sequence: object) -> bool:
    if isinstance(sequence, memoryview):
        return sequence.format in ("B", "c") and sequence.ndim == 1
    return isinstance(sequence, (bytearray, mmap.mmap)) or hasattr(type(sequence), "__bytes__")


def _integers(values: Any, what: str, expected: str) -> NDArray[Any]:
    """A flat array of integers, which may share the memory of `values`."""
    if isinstance(values, (list, tuple, range)):
        return _listed_integers(values, what, expected)
    found = np.asarray(values)
    if found.ndim == 0:
        raise TypeError(f"{what} must be {expected}, not {type(values).__name__}")
    if found.ndim > 1:
        raise ValueError(f"{what} has the shape {found.shape}: give one row at a time")
    if found.dtype.kind == "O" or found.size == 0:
        return _listed_integers(found.tolist(), what, expected)
    if found.dtype.kind not in "iub":
        raise TypeError(f"{what} must be {expected}, not an array of {found.dtype}")
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        raise ValueError(f"{what} has masked values: fill them in")
    return found


def _listed_integers(values: Sequence[Any], what: str, expected: str) -> NDArray[Any]:
    # NumPy would turn a list with both small and very large integers into floats.
    for signed_or_not in "qQ":
        try:
            return np.asarray(array(signed_or_not, values))
        except OverflowError:
            continue
        except TypeError as error:
            raise TypeError(f"{what} must be {expected}: {error}") from None
    raise ValueError(f"the integers of {what} must all fit int64, or all fit uint64")


def query(
    kind: Any, min_arm: Any, min_gap: Any, max_gap: Any, alpha: Any, map: Any, *rest: Any
) -> _native.Query:
    """The rule. The plain cases come first, since a loop may make millions of them."""
    min_gaps = None
    if type(min_gap) is not int and not isinstance(min_gap, str) and np.iterable(min_gap):
        min_gap, min_gaps = None, _least_gaps(min_gap)
    kind, map = kinds(kind), letter_map(map)
    return _native.Query(kind, min_arm, min_gap, min_gaps, max_gap, alpha, map, *rest)


def _least_gaps(values: object) -> bytes:
    gaps = _integers(values, "min_gap", "a length, or an integer for each position")
    if gaps.size and gaps.min() < 0:
        position = int(np.argmax(gaps < 0))
        raise ValueError(f"min_gap[{position}] is {gaps[position]}: a minimum gap is 0 or more")
    if gaps.size and int(gaps.max()) > _LARGEST_GAP:
        # No sequence has room for either gap.
        gaps = np.minimum(gaps, _LARGEST_GAP)
    return gaps.astype(np.uint32, copy=False).tobytes()


def kinds(names: Any) -> str | None:
    if names is None or isinstance(names, str):
        return names
    try:
        return ",".join(names)
    except TypeError:
        raise TypeError(f"kind must be a name or a list of names, not {names!r}") from None


def letter_map(images: object) -> str | list[tuple[int, int]] | None:
    if images is None or isinstance(images, str):
        return images
    if not isinstance(images, Mapping):
        raise TypeError(f"map must be 'FROM:TO' or a dict, not {type(images).__name__}")
    listed = [*images.keys(), *images.values()]
    if listed and all(isinstance(letter, str) and len(letter) == 1 for letter in listed):
        return "".join(images.keys()) + ":" + "".join(images.values())
    return [(_mapped_integer(key), _mapped_integer(image)) for key, image in images.items()]


def _mapped_integer(letter: Any) -> int:
    if not isinstance(letter, SupportsIndex):
        raise TypeError(f"map must hold only single characters or only integers, not {letter!r}")
    number = operator.index(letter)
    if not -(2**63) <= number < 2**64:
        raise ValueError(f"map holds {number}, and a letter has at most 64 bits")
    return number % 2**64


def numbers(keyword: str, values: Sequence[int] | str) -> str:
    """A list as the command line takes it."""
    if not np.iterable(values):
        raise TypeError(f"{keyword} must be a list of integers, not {type(values).__name__}")
    return values if isinstance(values, str) else ",".join(str(value) for value in values)

"""What the compiled half leaves to NumPy."""

import numpy as np
from numpy.typing import NDArray


def with_texts(
    rows: NDArray[np.void], texts: list[tuple[str, list[str] | list[bytes]]], order: list[str]
) -> NDArray[np.void]:
    """`rows` with further fields of any length, and all fields in this order."""
    further = dict(texts)
    wider = np.empty(
        len(rows), [(name, "O" if name in further else rows.dtype[name]) for name in order]
    )
    for name in order:
        # Without a type, NumPy would pad all to one length and drop final zero bytes.
        wider[name] = np.array(further[name], object) if name in further else rows[name]
    return wider

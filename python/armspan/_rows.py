"""What the compiled half leaves to NumPy."""

import numpy as np
from numpy.typing import NDArray


def with_texts(rows: NDArray[np.void], texts: list[tuple[str, list[str]]]) -> NDArray[np.void]:
    """`rows` with further fields, each a str of any length."""
    wider = np.empty(len(rows), rows.dtype.descr + [(name, "O") for name, _ in texts])
    for name in rows.dtype.names or ():
        wider[name] = rows[name]
    for name, values in texts:
        wider[name] = values
    return wider

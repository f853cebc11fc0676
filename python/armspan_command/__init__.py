"""The armspan command. It lies beside the package, so that it starts without importing NumPy."""

import signal
import sys
from importlib import machinery, util


def main() -> int:
    package = util.find_spec("armspan")
    folders = package.submodule_search_locations if package else None
    spec = machinery.PathFinder.find_spec("armspan._native", folders)
    if spec is None or spec.loader is None:
        sys.exit("error: a part of armspan is missing: install the package again")
    native = util.module_from_spec(spec)
    spec.loader.exec_module(native)
    # Python would put off Ctrl-C until the search has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    status: int = native.command(["armspan", *sys.argv[1:]])
    return status

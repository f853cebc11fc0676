"""Threads, signals, forks and memory. Each script gets a fresh interpreter.

No test measures time: where a feature is missing, its script hangs or fails.
"""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")

PRELUDE = """
import math, multiprocessing, os, signal, threading, time, warnings
import armspan, numpy as np

warnings.simplefilter("ignore", UserWarning)
signal.signal(signal.SIGINT, signal.default_int_handler)
KINDS = "inverted,mirror,direct,complement"
ENDLESS = dict(min_arm=100, mismatches=20, max_gap=math.inf, wobble=True)

def bases(count):
    return np.frombuffer(b"ACGT", "u1")[np.random.default_rng(0).integers(4, size=count)].tobytes()

def workers():
    names = []
    for task in os.listdir("/proc/self/task"):
        try:
            with open(f"/proc/self/task/{task}/comm") as name:
                names.append(name.read())
        except OSError:
            pass
    return names.count("armspan\\n")

def wait_until(condition):
    while not condition():
        time.sleep(0.002)

def interrupt(call, when=workers):
    def press():
        wait_until(when)
        os.kill(os.getpid(), signal.SIGINT)
    threading.Thread(target=press).start()
    try:
        call()
    except KeyboardInterrupt:
        return
    raise AssertionError("the call ran to its end")
"""


def run(script):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_ctrl_c_stops_a_very_long_search_and_its_threads():
    # The thread that presses the key also shows that the GIL is released.
    run("""
        word = bases(10_000_000)
        interrupt(lambda: armspan.find(word, **ENDLESS))
        wait_until(lambda: workers() == 0)
        assert len(armspan.find(word[:1_000_000])) > 0
    """)


def test_ctrl_c_does_not_wait_for_the_suffix_sort():
    run("""
        def resident():
            with open("/proc/self/statm") as sizes:
                return int(sizes.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")

        word = bases(50_000_000)
        before = resident()
        # Only the suffix array takes this much.
        interrupt(lambda: armspan.lpf(word, threads=1), lambda: resident() > before + 150e6)
        del word
        assert len(armspan.find(bases(1_000_000), threads=1)) > 0
        assert workers() > 0
    """)


def test_ctrl_c_stops_reading_a_silent_pipe():
    run("""
        silent, _ = os.pipe()
        interrupt(lambda: list(armspan.read(f"/dev/fd/{silent}")))
    """)


def test_a_short_call_starts_no_thread():
    # Threads that are started fail for want of such a stack.
    run("""
        os.environ["RUST_MIN_STACK"] = str(2**60)
        assert len(armspan.find(bases(20_000), kind=KINDS, min_arm=2)) > 100_000
        for search in armspan.table, armspan.longest, armspan.runs, armspan.squares, armspan.lpf:
            assert len(search(bases(20_000))) > 0
        try:
            armspan.find(bases(1_000_000))
        except OSError as error:
            assert "cannot start the threads" in str(error)
        else:
            raise AssertionError("threads can be started, so this test shows nothing")
    """)


def test_threads_bounds_the_threads():
    run("""
        word, seen = bases(10_000_000), []
        def all_started():
            wait_until(lambda: workers() >= 5)
            time.sleep(0.1)
            seen.append(workers())
            return True
        interrupt(lambda: armspan.find(word, threads=5, **ENDLESS), all_started)
        assert seen == [5]
    """)


def test_a_forked_worker_searches_after_its_parent_has():
    run("""
        def search(count):
            return armspan.find(bases(count), kind=KINDS, min_arm=5).tobytes()

        counts = [100, 20_000, 700_000] * 2
        expected = [search(count) for count in counts]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map(search, counts) == expected
    """)


def test_python_threads_search_side_by_side():
    run("""
        from concurrent.futures import ThreadPoolExecutor
        words = [bases(count) for count in [100, 5_000, 300_000] * 8]
        def search(word):
            return armspan.find(word, kind=KINDS, min_arm=6).tobytes()
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(search, words)) == [search(word) for word in words]
    """)


@pytest.mark.parametrize("form", ["bytearray(word)", "np.frombuffer(word, 'u1').astype('u8')"])
def test_a_search_sees_no_later_change_to_its_buffer(form):
    run(f"""
        word = bases(3_000_000)
        buffer, done = {form}, threading.Event()
        expected = armspan.table(buffer, kind="direct")
        def scribble():
            wait_until(lambda: workers() or done.is_set())
            np.frombuffer(buffer, "u1")[:] = 0
        wait_until(lambda: workers() == 0)
        threading.Thread(target=scribble).start()
        table = armspan.table(buffer, kind="direct")
        done.set()
        assert (table == expected).all()
    """)


@pytest.mark.parametrize(
    "call",
    [
        "armspan.find(word[:1_000_000], min_arm=1, threads=1)",
        "armspan.lpf(word, threads=1)",
        "list(armspan.read('/dev/zero', alphabet='bytes', threads=1))",
    ],
)
def test_a_lack_of_memory_is_a_memory_error(call):
    run(f"""
        import resource
        word = bases(1_000_000) * 100
        with open("/proc/self/statm") as sizes:
            used = int(sizes.read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
        resource.setrlimit(resource.RLIMIT_AS, (used + 900_000_000,) * 2)
        try:
            {call}
        except MemoryError as error:
            assert "MB of memory, which is not available" in str(error), error
        else:
            raise AssertionError("it fitted")
    """)

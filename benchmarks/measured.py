"""Run a command on one thread and append its wall time and peak memory to a file: measured.py FILE COMMAND..."""

import json
import os
import subprocess
import sys
import time

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def measure(command: list[str]) -> dict[str, float]:
    start = time.perf_counter()
    process = subprocess.Popen(command, env=os.environ | ONE_THREAD)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(command)} exited with {process.returncode}")
    return {"seconds": time.perf_counter() - start, "megabytes": usage.ru_maxrss / 1024}


if __name__ == "__main__":
    figures = measure(sys.argv[2:])
    with open(sys.argv[1], "a", encoding="utf-8") as log:
        print(json.dumps(figures), file=log)

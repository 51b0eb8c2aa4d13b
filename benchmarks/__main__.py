"""python -m benchmarks [TOPIC ...]: every module here that has `run(report)`, or those named."""

import argparse
import importlib
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import Report

# The soak takes ten minutes, so it runs only when named.
TOPICS = sorted(
    path.stem for path in Path(__file__).parent.glob("*.py") if "\ndef run(" in path.read_text()
)
USUAL = [topic for topic in TOPICS if topic != "soak"]


def main() -> int:
    parser = argparse.ArgumentParser(description="Our time over each peer's, in one run.")
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(TOPICS))
    topics = parser.parse_args().topics or USUAL
    if unknown := set(topics) - set(TOPICS):
        parser.error(f"no benchmark named {', '.join(unknown)}; there are {', '.join(TOPICS)}")
    if len(topics) > 1:
        # A process each: peers bundle clashing libraries, and memory figures must start clean.
        return max(subprocess.call([sys.executable, "-m", "benchmarks", name]) for name in topics)
    report = Report()
    importlib.import_module(f"benchmarks.{topics[0]}").run(report)
    if report.missed:
        print(f"Missed: {'; '.join(report.missed)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())

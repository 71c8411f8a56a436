"""The time of `qgimli estimate` and `qgimli security`, and beside that of another build's, if one is named."""

import argparse
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from measure import build_command, measure, median, one_core

REPEATS = 7


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("others", nargs="*", type=Path, help="other builds of the command")
    builds = [build_command(), *parser.parse_args().others]
    settings: list[AbstractContextManager[str]] = [nullcontext("all cores"), one_core()]
    for cores in settings:
        with cores as title:
            print(title)
            for task in ["estimate", "security"]:
                runs = [[measure([build, task]) for build in builds] for _ in range(REPEATS)]
                ours, *others = (median(costs) for costs in zip(*runs, strict=True))
                print(f"  {task} {ours}", *(f"\n  against another build {ours.against(other)}" for other in others))


if __name__ == "__main__":
    main()

"""Reads the cases of a folder of exercises, for `loops-test` and for `loops-site`."""

from pathlib import Path

from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.programs import natural_order
from loops_repl.testing.cases.reading import Case, read_cases

CASES = "cases.toml"


def read_exercises(top: Path, seconds: float) -> dict[Path, list[Case]]:
    """Each exercise's folder and cases, in order. `top` may itself be the only exercise.

    `seconds` is the default timeout. Raises UsageError or UnreadableFile.
    """
    inside = [path for path in top.glob("[!._]*") if path.is_dir()]
    is_exercise = (top / CASES).exists() or (top / "task.md").exists()
    exercises: dict[Path, list[Case]] = {}
    owners: dict[str, Path] = {}
    for folder in [top] if is_exercise else sorted(inside, key=natural_order):
        exercises[folder] = read_cases(str(path := folder / CASES), seconds)
        program, *others = dict.fromkeys(case.program for case in exercises[folder])
        if others:
            raise UsageError(f"{path}: an exercise has one program, but `{others[0]}` is a second.")
        if "/" in program or "\\" in program:
            raise UsageError(f"{path}: an exercise's `program` must be a name with no folder.")
        # A student's answers share one folder, on a disk that may ignore letter case.
        if (owner := owners.setdefault(program.casefold(), path)) != path:
            raise UsageError(f"{path}: `{program}` is already the program of `{owner}`.")
    if not exercises:
        raise UsageError(f"There are no exercises in `{top}`. Each is a folder with a `{CASES}`.")
    return exercises


def read_course(top: Path, seconds: float) -> list[Case]:
    """The cases of all the exercises. Each exercise is a group, and so has a subtotal."""
    return [
        case._replace(name=f"{name}: {case.name}", group=name)
        for folder, cases in read_exercises(top, seconds).items()
        for name in [folder.resolve().name]
        for case in cases
    ]

"""Writes src/studies/NAME/independent.json for each study named, by default all: {key: [value, standard error]}."""

import json
import sys
import time
from importlib import import_module
from pathlib import Path

STUDIES = Path(__file__).resolve().parent.parent / "src" / "studies"
NAMES = sorted(folder.name for folder in STUDIES.iterdir() if folder.is_dir())


def write(name: str) -> None:
    started, lines = time.process_time(), []
    for key, (value, standard_error) in import_module(name).values():
        rounded = [float(f"{value:.7g}"), float(f"{standard_error:.2g}")]
        numbers = [int(number) if number.is_integer() else number for number in rounded]
        lines.append(f"  {json.dumps(key, ensure_ascii=False)}: {json.dumps(numbers, allow_nan=False)}")
    (STUDIES / name / "independent.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    print(f"{name}: {len(lines)} values in {time.process_time() - started:.0f} s", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        if name not in NAMES:
            sys.exit(f'"{name}" is not a study. Choose from {", ".join(NAMES)}.')
    for name in sys.argv[1:] or NAMES:
        write(name)

"""Run the tutorial's commands as the page gives them.

python tools/docs/tutorial.py FOLDER    in that folder, with the Pickett that runs this
python tools/docs/tutorial.py           somewhere temporary, to renew its pictures and its story
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"
STORY = r"(?ms)^ *\d+:\d\d  .*?^Outcome: .*?\n"


def follow(page: str, folder: Path) -> str:
    """Gives all that the commands printed."""
    commands = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", page))
    path = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    done = subprocess.run(
        ["bash", "-euc", commands],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    print(done.stdout)
    if done.returncode:
        sys.exit("A command of the tutorial failed.")
    return done.stdout


def pictures(page: str, folder: Path) -> dict[Path, Path]:
    """Each of the page's pictures, and the file in the reader's project that its title names."""
    found = re.findall(r'!\[.*?\]\((\S+) "(\S+)"\)', page)
    return {PAGE.parent / shown: folder / "my-battles" / made for shown, made in found}


def renew(page: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        story = re.findall(STORY, follow(page, Path(scratch)))[0]
        for shown, made in pictures(page, Path(scratch)).items():
            shutil.copyfile(made, shown)
    PAGE.write_text(re.sub(STORY, lambda _: story, page, count=1), encoding="utf-8")


if __name__ == "__main__":
    page = PAGE.read_text(encoding="utf-8")
    if len(sys.argv) == 1:
        renew(page)
    else:
        follow(page, folder := Path(sys.argv[1]))
        if missing := [str(it) for it in pictures(page, folder).values() if not it.is_file()]:
            sys.exit(f"The tutorial shows pictures that it does not make: {', '.join(missing)}")

"""Run Python inside `freecadcmd`, with settings of its own."""

import os
import pickle
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
INSIDE = ROOT / "tests/plugin/freecad/inside"
SYSTEM = Path(os.environ.get("GEARWRIGHT_FREECAD_SYSTEM") or "/var/cache/gearwright/freecad-1.0")
RELEASES = ["installed", "1.0"]
"""The FreeCAD on the PATH, which is 0.20 on Debian 12, and the one of .ci/install-freecad-1.0."""

# The checkout and the home folder appear in the other system under their own paths. The mounts
# end with the process, and those on its /tmp and /dev/shm leave nothing behind.
_ENTER = """
system=$1 checkout=$2 home=$3
shift 3
mount -t proc proc "$system/proc"
mount -t tmpfs tmpfs "$system/tmp"
mount -t tmpfs tmpfs "$system/dev/shm"
for folder in "$checkout" "$home"; do
    mkdir -p "$system$folder"
    mount --bind "$folder" "$system$folder"
done
exec unshare --root="$system" --wd="$home" "$@"
"""

# freecadcmd exits with 0 whatever a script raises, so the outcome travels in a file.
_SCRIPT = """
import pickle, sys, traceback
sys.path[:0] = {paths!r}
try:
    import {module}
    outcome = None, {module}.{function}(*{arguments!r})
except BaseException:
    outcome = traceback.format_exc(), None
with open({answer!r}, "wb") as file:
    pickle.dump(outcome, file)
"""


def missing(reason):
    """Skip the test, or fail it if FreeCAD was asked for."""
    if os.environ.get("GEARWRIGHT_REQUIRE_FREECAD"):
        pytest.fail(f"GEARWRIGHT_REQUIRE_FREECAD is set, but {reason}", pytrace=False)
    pytest.skip(reason)


def freecad_command(release, program, home):
    """The start of a command line that runs `freecad` or `freecadcmd` in the folder `home`."""
    if release == "installed":
        other = {"freecad": "FreeCAD", "freecadcmd": "FreeCADCmd"}[program]
        path = shutil.which(program) or shutil.which(other)
        if path is None:
            missing(f"FreeCAD is not installed: {program} is not on the PATH")
        return [path]
    stamp = SYSTEM / ".gearwright"
    if not (stamp.is_file() and stamp.read_text()):
        missing(f"FreeCAD 1.0 is not in {SYSTEM}: run .ci/install-freecad-1.0")
    if os.geteuid():
        missing(f"only root can start the FreeCAD 1.0 in {SYSTEM}")
    return ["unshare", "--mount", "bash", "-ec", _ENTER, "bash", SYSTEM, ROOT, home, program]


def in_freecad(module, function, *arguments, folder=INSIDE, release="installed"):
    """What a function of a module in `folder` returns there. Only plain Python values travel."""
    with tempfile.TemporaryDirectory() as home:
        command = freecad_command(release, "freecadcmd", home)
        script, answer = Path(home, "start.py"), Path(home, "answer")
        paths = [str(path) for path in (ROOT, ROOT / "tests", folder)]
        script.write_text(
            _SCRIPT.format(
                paths=paths,
                module=module,
                function=function,
                arguments=arguments,
                answer=str(answer),
            ),
            encoding="utf-8",
        )
        # FreeCAD finds its own Python by the PATH, where a virtual environment would mislead it.
        settings = {"PATH": os.defpath, "HOME": home, "LANG": "C.UTF-8", "OMP_NUM_THREADS": "1"}
        run = subprocess.run(
            [*command, script],
            cwd=home,
            env=settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=900,
        )
        assert answer.exists(), f"freecadcmd ended with {run.returncode}:\n{run.stderr[-3000:]}"
        error, value = pickle.loads(answer.read_bytes())
    assert error is None, error
    return value

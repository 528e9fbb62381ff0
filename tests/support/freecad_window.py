"""FreeCAD's real window on a virtual screen, with Gearwright in the Mod folder of a new user."""

import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

from support.freecad import ROOT, freecad_command, missing

# Starting in our workbench keeps the start page, and so any network access, out.
_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences"><FCParamGroup Name="General">
<FCText Name="AutoloadModule">GearwrightWorkbench</FCText><FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup><FCParamGroup Name="View"><FCBool Name="UseAutoRotation" Value="0"/>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


@contextmanager
def freecad_window(home, script, release="installed"):
    """The process that runs the script, and its environment. Its output is in home/log."""
    freecad = freecad_command(release, "freecad", home)
    if shutil.which("Xvfb") is None:
        missing("FreeCAD's window needs Xvfb, which is not on the PATH")
    addon = home / ".local/share/FreeCAD/Mod/gearwright"
    if not addon.exists():
        addon.parent.mkdir(parents=True)
        addon.symlink_to(ROOT)
    (home / "user.cfg").write_text(_SETTINGS)
    with ExitStack() as stack:
        log = stack.enter_context((home / "log").open("w"))

        def start(command, **options):
            process = stack.enter_context(subprocess.Popen(command, stderr=log, **options))
            stack.callback(process.terminate)
            return process

        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x800x24"]
        display = start(command, stdout=subprocess.PIPE, text=True).stdout.readline().strip()
        env = {"PATH": os.defpath, "HOME": str(home), "LANG": "C.UTF-8", "DISPLAY": f":{display}"}
        env |= {"OMP_NUM_THREADS": "1", "TMPDIR": str(home)}
        command = [*freecad, "-u", home / "user.cfg", script]
        yield start(command, env=env, cwd=home, stdout=log, stdin=subprocess.DEVNULL), env

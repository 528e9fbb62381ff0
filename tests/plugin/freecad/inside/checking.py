"""A test runner for FreeCAD's Python, which has no pytest."""

import traceback
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import FreeCAD

from gearwright import GearError

ROOT = Path(__file__).resolve().parents[4]
FROZEN = ROOT / "tests/plugin/freecad"
"""Its documents stand for those of users: never save them again."""
SPUR = {"teeth": 20, "module": 2, "face_width": 10}


def run(module):
    """Call each `check_` function with a new document. The traceback of each, or None."""
    outcomes = {}
    for name, check in vars(import_module(module)).items():
        if name.startswith("check_"):
            try:
                outcomes[name] = check(FreeCAD.newDocument())
            except Exception:  # noqa: BLE001 - reported by the test outside
                outcomes[name] = traceback.format_exc()
            for document in FreeCAD.listDocuments():
                FreeCAD.closeDocument(document)
    return outcomes


def recompute(doc):
    doc.recompute()
    failed = {obj.Name: obj.getStatusString() for obj in doc.Objects if "Invalid" in obj.State}
    assert not failed, failed


def reopened(doc):
    doc.saveAs(str(Path("saved.FCStd").resolve()))
    path = doc.FileName
    FreeCAD.closeDocument(doc.Name)
    return FreeCAD.openDocument(path)


def near(found, expected, tolerance=1e-9):
    assert abs(float(found) - expected) <= tolerance, (found, expected)


@contextmanager
def refused(words):
    message = None
    try:
        yield
    except GearError as error:
        message = str(error)
    assert words in (message or ""), message

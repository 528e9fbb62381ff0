"""A simulated CMM that runs the DMIS statements Gearwright writes, and writes DMIS output.

It is our own reading of the language, so it proves a program's geometry and not its conformance.
The part is the tangent plane at each nominal point, in the part's own frame.
"""

import re

import numpy as np
from scipy.spatial.transform import Rotation


def statements(text):
    lines = text.replace("$\r\n  ", "").split("\r\n")
    return [line for line in lines if line and not line.startswith("$$")]


def numbers(text):
    return np.array(re.findall(r"(?<![\w(])-?\d+\.\d+", text), float)


def unit(vector):
    return vector / np.linalg.norm(vector)


class Machine:
    """The active frame starts turned by `turn` degrees and moved by `shift` against the part.

    `error(label)` is the part's excess material at a point, in the program's units. In manual
    mode the operator finds each point wherever the part lies, but `slip` off in radius and height.
    """

    def __init__(self, turn=(0, 0, 0), shift=(0, 0, 0), error=lambda label: 0.0, slip=(0, 0)):
        self.axes = Rotation.from_euler("xyz", turn, degrees=True).as_matrix()
        self.origin, self.error = np.array(shift, float), error
        self.home, self.slip, self.manual = (self.axes, self.origin), slip, False
        self.handed_over = None
        self.features, self.datums, self.limits, self.normals = {}, {}, {}, {}
        self.path, self.lines = [], ["$$ Simulated: no part was measured."]

    def run(self, text):
        for statement in statements(text):
            word = re.match(r"(?:\w+\(\w+\)=)?(\w+)", statement)[1]
            names = re.findall(r"\((\w+)\)", statement)
            if word in ("DMISMN", "DISPLY", "PRCOMP", "SNSET", "SNSLCT", "FEAT"):
                continue
            if word in ("WKPLAN", "FLY", "FEDRAT", "SNSDEF", "TEXT"):
                continue
            getattr(self, word.lower())(statement, names, numbers(statement))
        return "".join(line + "\r\n" for line in self.lines)

    def filnam(self, statement, names, values):
        self.lines.insert(0, statement)

    def units(self, statement, names, values):
        self.lines.append(statement)

    endfil = units

    def mode(self, statement, names, values):
        self.manual = statement == "MODE/MAN"
        if not self.manual:
            self.handed_over = self.axes, self.origin

    def goto(self, statement, names, values):
        assert not self.manual
        self.path.append(values)

    def tol(self, statement, names, values):
        self.limits[names[0]] = values

    def meas(self, statement, names, values):
        self.measuring, self.hits = (statement, names[0]), []

    def ptmeas(self, statement, names, values):
        point, normal, label = values[:3], values[3:], self.measuring[1]
        start, way = self.origin + self.axes @ point, self.axes @ normal
        if self.manual:
            radial = unit(point * [1, 1, 0])
            start, way = point + self.slip[0] * radial + [0, 0, self.slip[1]], normal
            if "POINT" in self.measuring[0]:
                way = np.cross([0, 0, 1], radial)
        travel = (self.error(label) - (start - point) @ normal) / (way @ normal)
        self.hits.append(start + travel * way)
        self.normals[label] = values

    def endmes(self, statement, names, values):
        opening, label = self.measuring
        assert len(self.hits) == int(opening.rpartition(",")[2])
        hits = np.array(self.hits)
        centre, direction = hits.mean(axis=0), None
        if "PLANE" in opening:
            direction = np.linalg.svd(hits - centre)[2][2]
            direction *= np.sign(direction @ self.axes[:, 2])
        elif "CIRCLE" in opening:
            local = (hits - self.origin) @ self.axes
            system = np.column_stack([2 * local[:, :2], np.ones(len(hits))])
            x, y, _ = np.linalg.lstsq(system, (local[:, :2] ** 2).sum(axis=1), rcond=None)[0]
            centre = self.origin + self.axes @ [x, y, local[:, 2].mean()]
        self.features[label] = centre, direction

    def const(self, statement, names, values):
        first, second = (self.features[name][0] for name in names[1:])
        if "PROJPT" in statement:
            normal = self.features[names[2]][1]
            self.features[names[0]] = first - ((first - second) @ normal) * normal, normal
            return
        self.features[names[0]] = (first + second) / 2, unit(second - first)

    def datdef(self, statement, names, values):
        assert names[1] not in self.datums
        self.datums[names[1]] = self.features[names[0]]

    def datset(self, statement, names, values):
        if statement.endswith("/MCS"):
            self.axes, self.origin = self.home
        for letter, roles in re.findall(r"DAT\((\w+)\)((?:,[XYZ]\w+)+)", statement):
            point, direction = self.datums[letter]
            z = direction if "ZDIR" in roles else self.axes[:, 2]
            x = direction if "XDIR" in roles else self.axes[:, 0]
            x = unit(x - (x @ z) * z)
            self.axes = np.column_stack([x, np.cross(z, x), z])
            for name, axis in zip("XYZ", self.axes.T, strict=True):
                if f"{name}ORIG" in roles:
                    self.origin = self.origin + ((point - self.origin) @ axis) * axis

    def trans(self, statement, names, values):
        self.origin = self.origin + self.axes @ values

    def rotate(self, statement, names, values):
        self.axes = self.axes @ Rotation.from_euler("z", values[0], degrees=True).as_matrix()

    def output(self, statement, names, values):
        label, band = names
        point, nominal = (self.features[label][0] - self.origin) @ self.axes, self.normals[label]
        deviation = (point - nominal[:3]) @ nominal[3:]
        lower, upper = self.limits[band]
        self.lines += [
            statement,
            f"FA({label})=FEAT/POINT,CART,{','.join(f'{value:z.7f}' for value in point)}, $",
            f"    {','.join(f'{value:z.6f}' for value in nominal[3:])}",
            f"TA({band})=TOL/PROFP,{deviation:z.6f},"
            + ("INTOL" if lower <= deviation <= upper else "OUTOL"),
        ]

"""A tetrahedron in each scan format, written from the formats' descriptions and not by trimesh."""

import struct

CORNERS = [(20.5, -1.25, 3.0), (21.5, -1.5, 3.5), (0.0, 7.0, -2.0), (4.0, 4.0, 9.125)]
FACES = [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)]


def scan_files(corners):
    """The files' contents, by a name that begins with the format."""
    rows = [" ".join(map(repr, corner)) for corner in corners]

    def ply(form, kind="float", faces=0, more=""):
        axes = "".join(f"property {kind} {axis}\n" for axis in "xyz")
        lists = f"element face {faces}\nproperty list uchar int vertex_indices\n" * bool(faces)
        return (
            f"ply\nformat {form} 1.0\ncomment TextureFile skin.png\nelement vertex 4\n"
            f"{axes}{more}{lists}end_header\n"
        ).encode()

    facets = "".join(
        " facet normal 0 0 1\n  outer loop\n"
        + "".join(f"   vertex {rows[at]}\n" for at in face)
        + "  endloop\n endfacet\n"
        for face in FACES
    )
    triangles = b"".join(
        struct.pack("<12fH", 0, 0, 1, *(x for at in face for x in corners[at]), 0) for face in FACES
    )
    return {
        "stl binary": b"solid, as some programs begin".ljust(80) + b"\4\0\0\0" + triangles,
        "stl text": f"solid vertex normal\n{facets}endsolid vertex normal\n".encode(),
        "ply cloud": ply("ascii") + "\n".join(rows).encode(),
        "ply text": ply("ascii", faces=2, more="property uchar red\n")
        + "".join(f"{row} 255\n" for row in rows).encode()
        + b"3 0 1 2\n4 0 1 2 3\n",
        "ply little": ply("binary_little_endian", faces=2)
        + b"".join(struct.pack("<3f", *corner) for corner in corners)
        + struct.pack("<B3iB4i", 3, 0, 1, 2, 4, 0, 1, 2, 3),
        "ply big": ply("binary_big_endian", "double", more="property uchar red\n")
        + b"".join(struct.pack(">3dB", *corner, 9) for corner in corners),
        "obj cloud": "".join(f"v {row} 0.5 0.5 0.5\n" for row in rows).encode(),
        "obj mesh": (
            "# A part\nmtllib part.mtl\no part\n"
            + "".join(f"v\t{row}\n" for row in [*rows, rows[0]])
            + "vn 0 0 1\nvt 0 1\nusemtl steel\nf 1/1/1 2/1/1 3/1/1\nf 5 2 3\n"
        ).encode(),
    }

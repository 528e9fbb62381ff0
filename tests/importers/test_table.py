import numpy as np
import pytest
from openpyxl import Workbook

from gearwright import GearError
from gearwright.importers.table import Column, read_table

COLUMNS = [Column("x"), Column("y"), Column("z", ("height",)), Column("label", (), False, True)]
ORDERS = [("x", "y", "z"), ("label", "x", "y", "z")]
# Long enough for several stretches of the bulk parser.
POINTS = np.random.default_rng(1).integers(-99_999, 99_999, (5000, 3)) / 1000


def rows(pattern, points=POINTS):
    return "".join(pattern.format(*point, n=n) + "\n" for n, point in enumerate(points.tolist()))


def read(folder, content, **options):
    path = folder / "points.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(path, COLUMNS, orders=ORDERS, **options)


def xyz(table):
    return np.column_stack([table.numbers[key] for key in "xyz"])


PLAIN = "x,y,z\n" + rows("{},{},{}")
FORMS = {
    "plain": PLAIN,
    "utf-16": PLAIN.replace("\n", "\r\n").encode("utf-16"),
    "code page": ("Prüfung\n\n" + PLAIN).encode("cp1252"),
    "decimal comma": "X;Y;Z;date\n" + rows("{};{};{};").replace(".", ",").replace(";\n", ";1.2.\n"),
    "quoted commas": "x,y,z\n" + rows('"{}","{}","{}"').replace(".", ","),
    "tabs, reordered": "Height [mm]\tnote\tY_mm\tx in mm\n" + rows("{2}\tgood one\t{1}\t{0}"),
    "blanks": "x (mm) y (mm) z (mm)\n" + rows("  {}   {} {}"),
    "commented header": "# x y z\n" + rows("{} {} {}"),
    "unit row": "x;y;z\nmm;mm;mm\n" + rows("{};{};{}"),
    "blank unit row": "x;y;z\n-;-;-\n" + rows("{};{};{}"),
    "trailing separators": "x,y,z\n" + rows("{}, {}, {},"),
    "no header": rows("{},{},{}"),
    "no header, blanks and commas": rows("{} {} {}").replace(".", ","),
    "no header, index": "[B]\n" + rows("{n}; {}; {}; {}; "),
    "pc-dmis": "XYZIJK    METRIC\n" + rows("{},{},{}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_numbers(tmp_path, form):
    assert np.array_equal(xyz(read(tmp_path, FORMS[form])), POINTS)


def test_labels_stay_as_written_beside_decimal_commas(tmp_path):
    body = rows("@{n};{};{};{}").replace(".", ",").replace("@", "µ.a,")
    assert list(read(tmp_path, "label;x;y;z\n" + body).texts["label"]) == [
        f"µ.a,{n}" for n in range(len(POINTS))
    ]


def test_all_that_is_passed_over_is_counted(tmp_path):
    head, tail = rows("a,{},{},{}", POINTS[:900]), rows("a,{},{},{}", POINTS[900:])
    between = "\n# a,1,2,3\n# a remark\n,,,\nn,x,y,z\n"
    table = read(tmp_path, f"Title\n\nn,x,y,z\n{head}{between}{tail}End\n")
    assert np.array_equal(xyz(table), POINTS)
    for count in (
        "1 title",
        "3 empty",
        "1 commented-out",
        "1 repeated",
        "1 closing",
        "1 other column",
    ):
        assert count in table.notes[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1,abc,3", "y is 'abc'"),
        ("1,nan,3", "y is 'nan'"),
        ("1,1e999,3", "y is '1e999'"),
        ("1,1_0,3", "y is '1_0'"),
        ("#DIV/0!,2,3", "x is '#DIV/0!'"),
        ("1,,3", "y is empty"),
        ("1,2", "z is empty"),
        ("1,2,3,5", "4 cells"),
        ('1,"2,5",3', "decimal mark"),
        ("probe error", "among the data"),
    ],
)
def test_a_fault_deep_in_the_file_names_its_line(tmp_path, line, cause):
    lines = PLAIN.split("\n")
    lines[4000] = line
    with pytest.raises(GearError, match=f"points.csv, line 4001: .*{cause}"):
        read(tmp_path, "\n".join(lines))


def test_an_open_quote_swallows_no_rows(tmp_path):
    text = "x,y,z,note\n" + rows("{},{},{},n{n}").replace("n700\n", '"n\n').replace(
        "n705\n", 'n"\n'
    )
    assert np.array_equal(xyz(read(tmp_path, text)), POINTS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not empty"),
        ("x,y,z\n", "no rows of numbers"),
        ("x,y,z,X\n1,2,3,4\n", "columns 1 and 4"),
        ("u,v,w\n1,2,3\n", "line 1.*Rename"),
        ("1,5,2,5,3,5\n", "6 columns"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old xls"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, content, cause):
    with pytest.raises(GearError, match=cause):
        read(tmp_path, content)


def test_units_are_never_guessed(tmp_path):
    table = read(tmp_path, "x (in),y [µm],z (feet)\n1,2,3\n")
    assert table.millimetres("x", "in") == table.millimetres("x", "mm", "in") == 25.4
    assert table.millimetres("y", "mm") == 0.002
    for arguments in (("x", "mm"), ("y", "in"), ("y", "mm", "mm"), ("z", "mm")):
        with pytest.raises(GearError, match="the header gives"):
            table.millimetres(*arguments)


def test_a_unit_in_the_title_counts(tmp_path):
    with pytest.raises(GearError, match="in 'in', but"):
        read(tmp_path, "Units: inch\nx,y,z\n1,2,3\n").millimetres("x", "mm")


def test_workbook(tmp_path):
    book, path = Workbook(), tmp_path / "points.xlsx"
    book.active.append(["Cover sheet"])
    sheet = book.create_sheet("Points")
    for row in (["Title"], [], [None, "Z", "Y", "X"], *([None, *p[::-1]] for p in POINTS[:300])):
        sheet.append(row)
    book.save(path)
    assert np.array_equal(xyz(read_table(path, COLUMNS)), POINTS[:300])
    with pytest.raises(GearError, match="unpacks to more"):
        read_table(path, COLUMNS, max_bytes=path.stat().st_size)
    sheet["C9"] = "broken"
    book.save(path)
    with pytest.raises(GearError, match="'Points', line 9: y is 'broken'"):
        read_table(path, COLUMNS)
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(GearError, match="several sheets"):
        read_table(path, COLUMNS)


def test_a_large_file_is_refused(tmp_path):
    with pytest.raises(GearError, match="larger than the limit"):
        read(tmp_path, PLAIN, max_bytes=1000)


def test_a_column_headed_counts_is_the_angle_of_an_encoder(tmp_path):
    from gearwright.importers import read_trace

    path = tmp_path / "trace.csv"
    path.write_text("counts,reading\n" + "".join(f"{10 * i},0.00{i % 7}\n" for i in range(400)))
    assert read_trace(path, counts_per_turn=4000).angle[100] == pytest.approx(90)

import re
from pathlib import Path

import pytest

from gearwright import GearError, parse_spec
from gearwright.importers.duty import load_duty, parse_duty

SAMPLES = Path(__file__).parents[2] / "samples"
INCH = (SAMPLES / "minimum_weight.toml").read_text()
METRIC = (SAMPLES / "helical_duty.toml").read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    text = METRIC.replace("Helical reducer", "Größere").replace("\n", "\r\n")
    (tmp_path / "duty.toml").write_bytes(text.encode(encoding))
    duty = load_duty(tmp_path / "duty.toml")
    assert (duty.name, duty.power, duty.factors.dynamic) == ("Größere stage", 75, 0.9)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (METRIC, "power =", "powr =", "Did you mean power?"),
        (METRIC, "[factors]", "[factor]", "Did you mean factors?"),
        (METRIC, "iso_class", "application", "It is a key of [factors]"),
        (METRIC, "version = 1", "version = 2", "version = 1"),
        (METRIC, "4.2", "4,2", "decimal point"),
        (METRIC, "4.2", "0.25", "at least 1"),
        (METRIC, "75 ", "nan", "finite"),
        (METRIC, "75 ", '"high"', "must be a number"),
        (METRIC, "speed =", "# =", "needs speed"),
        (METRIC, "life = 20000", "", "Give life"),
        (METRIC, "20000", "1e8", "load cycles"),
        (METRIC, "0.9", "1.25", "give 0.8"),
        (METRIC, '"helical"', '"spur"', "no helix_angle"),
        (METRIC, "helix_angle = 15", "", "at least 5"),
        (METRIC, "iso_class = 6", "pressure_angle = [25, 20]", "symmetric"),
        (METRIC, "iso_class = 6", "module = 3\ndiametral_pitch = 8", "only one"),
        (METRIC, '"carburized"', '"through-hardened"', "hardness"),
        (METRIC, '"carburized"', '"carburized"\nhardness = 300', "hardness"),
        (METRIC, '"carburized"', '"carburized"\ncontact_strength = 900', "just one"),
        (INCH, 'units = "in"', "", 'set units = "in"'),
        (INCH, "200000", "1379", "in hp, psi and inches"),
        (INCH, "200000", "20000", "swapped"),
        (INCH, "ratio = 5", "ratio = 5\nlife = 100", "does not change"),
        ("[gear]", "gear", "gear", "a gear's spec"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_duties_are_refused(text, old, new, message):
    with pytest.raises(GearError, match=re.escape(message)):
        parse_duty(text.replace(old, new))


def test_a_duty_given_as_a_spec_names_the_command_for_it():
    with pytest.raises(GearError, match="gearwright size"):
        parse_spec("[duty]\npower = 1\n")

import itertools
import math

import msgspec
import pytest

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.wall.materials.material import CONTROLS, Material, builtin_materials
from brickwall_gui.wall.output import ExportSettings, Light


def test_every_number_has_a_control_whose_range_holds_its_default():
    defaults = msgspec.structs.asdict(Material(name="Default"))
    numbers = [field for field, value in defaults.items() if isinstance(value, float)]
    assert [control.field for control in CONTROLS] == numbers
    assert all(control.low <= defaults[control.field] <= control.high for control in CONTROLS)
    assert len({(control.group, control.label) for control in CONTROLS}) == len(CONTROLS)


@pytest.mark.parametrize("control", CONTROLS, ids=lambda control: control.field)
def test_files_may_hold_just_what_the_slider_can_reach(control):
    for value in (control.low, control.high):
        material = jsontext.convert({"name": "M", control.field: value}, Material, "m.json")
        assert getattr(material, control.field) == value
    for value in (control.low - 0.01, control.high + 0.01, math.nan, math.inf):
        with pytest.raises(BadInput, match=control.field):
            jsontext.convert({"name": "M", control.field: value}, Material, "m.json")


@pytest.mark.parametrize(
    ("schema", "field", "value"),
    [
        (Material, "name", ""),
        (Material, "name", "x" * 81),
        (Material, "palette", []),
        (Material, "palette", ["#112233"] * 9),
        (Material, "palette", ["red"]),
        (Material, "moss_colour", "#112233\n"),
        (Material, "shine", 1),
        (Light, "azimuth", math.nan),
        (Light, "elevation", 91),
        (ExportSettings, "size", 0),
        (ExportSettings, "size", [16385, 4]),
        (ExportSettings, "size", [4, 4, 4]),
        (ExportSettings, "maps", ["metal"]),
    ],
)
def test_bad_values_are_refused_by_name(schema, field, value):
    required = {"name": "M"} if schema is Material else {}
    with pytest.raises(BadInput, match=field):
        jsontext.convert(required | {field: value}, schema, "m.json")


def test_a_material_with_a_photo_survives_a_file():
    material = Material(name='Quay "7" é', photo=b"\x89PNG\x00\xff")
    assert {jsontext.load(jsontext.dump(material), Material, "m.json")} == {material}


def test_shipped_materials_differ_in_more_than_colour():
    materials = builtin_materials()
    assert next(iter(materials)) == "red-clay"
    assert len(materials) >= 9
    shaping = [control.field for control in CONTROLS if control.group != "Colour"]
    for one, other in itertools.combinations(materials.values(), 2):
        assert sum(getattr(one, field) != getattr(other, field) for field in shaping) >= 10

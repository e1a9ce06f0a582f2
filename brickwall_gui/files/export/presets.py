"""What each engine expects, and the images that an export is made of."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.sampling.arrays import Image
from brickwall_gui.wall.coats.coat import Coat, mask_files
from brickwall_gui.wall.output import ExportSettings, PresetName


class Preset(NamedTuple):
    label: str
    hint: str
    green_up: bool = True
    packed: str | None = None  # the image that holds occlusion and roughness together
    model: bool = False


PRESETS: dict[PresetName, Preset] = {
    "blender": Preset("Blender", "With the add-on, Blender’s File > Import builds the wall from any map"),
    "godot": Preset("Godot", "OpenGL normals, and an ORM map for ORMMaterial3D", packed="orm"),
    "unity": Preset("Unity", "OpenGL normals, and a mask map for HDRP and URP", packed="maskmap"),
    "unreal": Preset("Unreal", "DirectX normals, and an ORM map", green_up=False, packed="orm"),
    "gltf": Preset("glTF", "An ORM map, and a .glb of the wall at its real size", packed="orm", model=True),
}

_PACKED_FROM = ("ao", "roughness")
_FLIPPED_NORMAL, OPAQUE_COLOUR = "flipped-normal", "opaque-basecolor"  # only inside models
_MADE_FROM = {
    "orm": _PACKED_FROM,
    "maskmap": _PACKED_FROM,
    _FLIPPED_NORMAL: ("normal",),
    OPAQUE_COLOUR: ("basecolor",),
}
# The words by which Node Wrangler takes a file for a kind of map.
_WRANGLER_WORDS = re.compile(
    "diff(use)?|albedo|base|col|(base)?color|sss|subsurface|metal(lic|ness)?|mtl|spec(ular(ity)?)?|spc"
    "|nor(m|mal)?|nrml?|bu?mp|rough(ness)?|rgh|gloss(y|iness)?|disp(lace(ment)?)?|dsp|height(map)?"
    "|transmission|transparency|emi(ssion|ssive|t)|alpha|opacity|ao|ambient|occlusion"
)


def misleading_word(stem: str, preset: PresetName) -> str | None:
    """A word in the files' name that the preset's importer may take for a kind of map."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", re.sub(r"\d", "", stem))
    words = re.split("[-_.# ]", spaced) if preset == "blender" else []
    return next((word for word in words if _WRANGLER_WORDS.fullmatch(word.lower())), None)


def writes_tres(settings: ExportSettings) -> bool:
    return settings.material_file and settings.preset == "godot"


def check_material_file(preset: PresetName) -> None:
    """Godot's is the `.tres`, and glTF's the `.glb` that it writes anyway. The others have no such file."""
    if preset not in ("godot", "gltf"):
        way = "its add-on builds one from any map" if preset == "blender" else "import the gltf preset's .glb"
        raise BadInput(
            f"material file: the godot preset has one, but {PRESETS[preset].label} has none; {way}"
        )


def image_words(settings: ExportSettings, coats: Sequence[Coat]) -> dict[str, str]:
    """The name of each image to write, and the word for it in its file's name.

    They are the chosen maps, the preset's packed image if one of them belongs in it, those that a
    tileset or a material file refers to, and the coats' masks if they were chosen.
    """
    names: list[str] = [name for name in settings.maps if name != "coats"]
    if (packed := PRESETS[settings.preset].packed) and set(names) & set(_PACKED_FROM):
        names.append(packed)
    if settings.tileset:
        names.append("basecolor")
    if writes_tres(settings):
        names += ["basecolor", "normal", "orm"]
    return {name: name for name in names} | mask_files(coats if "coats" in settings.maps else ())


def model_images(preset: PresetName, *, opaque: bool) -> list[str]:
    """The colour, normals and ORM inside a glTF model. Its normals have green up, whatever the preset.

    A solid's holes are geometry, and its colour must be `opaque`: Cycles would draw clear texels black.
    """
    normal = "normal" if PRESETS[preset].green_up else _FLIPPED_NORMAL
    return [OPAQUE_COLOUR if opaque else "basecolor", normal, "orm"]


def maps_needed(names: Iterable[str]) -> list[str]:
    sources = (_MADE_FROM.get(name, (name,)) for name in names)
    return list(dict.fromkeys(name for group in sources for name in group))


def compose(name: str, maps: Mapping[str, Image]) -> Image:
    """One image from rendered maps. Masonry is never metal, and takes a detail map everywhere."""
    if name in maps:
        return maps[name]
    if name == OPAQUE_COLOUR:
        return maps["basecolor"][..., :3]
    if name == _FLIPPED_NORMAL:
        return maps["normal"] ^ np.array([0, 255, 0], np.uint8)
    occlusion, roughness = maps["ao"], maps["roughness"]
    metallic = np.zeros_like(occlusion)
    if name == "orm":
        return np.dstack([occlusion, roughness, metallic])
    return np.dstack([metallic, occlusion, np.full_like(occlusion, 255), 255 - roughness])

"""The material of an export. It can be wired again after the next one without losing the artist's nodes."""

from pathlib import Path

import bpy
from bpy.types import Material, Node, NodeSocket, NodeTree

from .exports import Export

METRE_UVS = "Brickwall"  # the UV map, in metres, that is added to the artist's own objects
_OURS = "Brickwall "  # starts the name of each node that the add-on made
_OCCLUSION_STRENGTH = 0.25  # in full, it leaves a wall up to a fifth darker than true displacement does
_COLUMN, _ROW = 290, 290  # of the nodes' layout


def _is_ours(node: Node) -> bool:
    """The artist's copies are not: Blender ends their names in .001 and so on."""
    return node.name.startswith(_OURS) and "." not in node.name


class _Wiring:
    """The nodes and links that a material should have. `finish` makes the add-on's part of it just those."""

    def __init__(self, tree: NodeTree) -> None:
        self._tree = tree
        self._wanted: set[str] = set()
        self._links: list[tuple[NodeSocket, NodeSocket]] = []

    def node(self, label: str, kind: str, column: int, row: float, **inputs: object) -> Node:
        """The node of that label, made if it is missing. `inputs` are the sockets that feed it, by name."""
        node = self._tree.nodes.get(_OURS + label)
        if node is None:
            node = self._tree.nodes.new(f"ShaderNode{kind}")
            node.name, node.label, node.location = _OURS + label, label, (column * _COLUMN, -row * _ROW)
        self._wanted.add(node.name)
        for name, source in inputs.items():
            self.link(source, node.inputs[name])
        return node

    def link(self, source: NodeSocket, target: NodeSocket) -> None:
        self._links.append((source, target))

    def finish(self) -> None:
        nodes, links = self._tree.nodes, self._tree.links
        for node in [node for node in nodes if _is_ours(node) and node.name not in self._wanted]:
            nodes.remove(node)
        for link in [link for link in links if {link.from_node.name, link.to_node.name} <= self._wanted]:
            links.remove(link)
        for source, target in self._links:
            if not target.is_linked:  # or the artist has put a node of their own there
                links.new(source, target)


class _Builder:
    """Wires one export into a Principled BSDF, a channel at a time."""

    def __init__(self, material: Material, export: Export, metre: float) -> None:
        self._material, self._export, self._metre = material, export, metre
        self._target = material["brickwall"]["target"]
        self._displaced = material["brickwall"]["relief"] == "DISPLACEMENT" and "height" in export.maps
        self._wiring = _Wiring(material.node_tree)
        self._images: dict[str, Node] = {}
        self._shader = self._wiring.node("Surface", "BsdfPrincipled", 0, 0)
        self._output = self._wiring.node("Output", "OutputMaterial", 1, 0, Surface=self._shader.outputs[0])
        self._uv = self._coordinates()

    def build(self) -> None:
        self._colour()
        self._roughness()
        # The normal map and the heights hold the same relief, so together they would double it.
        if "normal" in self._export.maps and not self._displaced:
            self._normal()
        elif "height" in self._export.maps:
            self._height()
        # Blender 4.1 moved this setting from Cycles' own to the material's.
        owner = self._material if hasattr(self._material, "displacement_method") else self._material.cycles
        owner.displacement_method = "DISPLACEMENT" if self._displaced else "BUMP"
        self._wiring.finish()

    def _coordinates(self) -> NodeSocket:
        uv = self._wiring.node("UV", "UVMap", -5, 1)
        if self._target != "SELECTED":
            return uv.outputs[0]
        uv.uv_map = METRE_UVS
        mapping = self._wiring.node("Real size", "Mapping", -4, 1, Vector=uv.outputs[0])
        mapping.vector_type = "TEXTURE"
        mapping.inputs["Scale"].default_value = (*self._export.note.size, 1)
        return mapping.outputs[0]

    def _image(self, name: str) -> Node:
        if name not in self._images:
            node = self._wiring.node(name, "TexImage", -3, len(self._images), Vector=self._uv)
            node.image = bpy.data.images.load(str(self._export.maps[name].path), check_existing=True)
            node.image.colorspace_settings.is_data = name != "basecolor"
            node.image.alpha_mode = "CHANNEL_PACKED"  # or Blender darkens the colours by the alpha
            node.image.reload()
            node.extension = (
                "REPEAT" if self._export.note.seamless or self._target == "SELECTED" else "EXTEND"
            )
            self._images[name] = node
        return self._images[name]

    def _channel(self, name: str, channel: str) -> NodeSocket:
        colour = self._image(name).outputs["Color"]
        return self._wiring.node(f"{name} channels", "SeparateColor", -2, 1, Color=colour).outputs[channel]

    def _colour(self) -> None:
        if "basecolor" not in self._export.maps:
            return
        image = self._image("basecolor")
        self._material.node_tree.nodes.active = image  # the one that Solid shading shows
        colour = image.outputs["Color"]
        # Displaced stones shade their joints themselves.
        if not self._displaced and (occlusion := self._occlusion()):
            shaded = self._wiring.node("Occlusion", "MixRGB", -1, 0, Color1=colour, Color2=occlusion)
            if shaded.blend_type != "MULTIPLY":  # it is new; from then on the strength is the artist's
                shaded.blend_type, shaded.inputs[0].default_value = "MULTIPLY", _OCCLUSION_STRENGTH
            colour = shaded.outputs[0]
        self._wiring.link(colour, self._shader.inputs["Base Color"])
        # A solid's openings are in its mesh, and alpha would only nibble at their edges.
        if self._export.maps["basecolor"].note.holes and self._target != "SOLID":
            self._wiring.link(image.outputs["Alpha"], self._shader.inputs["Alpha"])
            if bpy.app.version < (4, 2):  # until then, Eevee ignores alpha unless told
                self._material.blend_method = self._material.shadow_method = "CLIP"

    def _occlusion(self) -> NodeSocket | None:
        name = self._export.newest("ao", "orm", "maskmap")
        if name == "ao":
            return self._image(name).outputs["Color"]
        return self._channel(name, "Red" if name == "orm" else "Green") if name else None

    def _roughness(self) -> None:
        name = self._export.newest("roughness", "orm", "maskmap")
        if name == "roughness":
            roughness = self._image(name).outputs["Color"]
        elif name == "orm":
            roughness = self._channel(name, "Green")
        elif name == "maskmap":
            smoothness = self._image(name).outputs["Alpha"]
            roughness = self._wiring.node("Not smooth", "Invert", -1, 1, Color=smoothness).outputs[0]
        else:
            return
        self._wiring.link(roughness, self._shader.inputs["Roughness"])

    def _normal(self) -> None:
        colour = self._image("normal").outputs["Color"]
        if not self._export.maps["normal"].note.green_up:
            flip = self._wiring.node("DirectX to OpenGL", "VectorMath", -2, 3)
            flip.operation = "MULTIPLY_ADD"
            flip.inputs[1].default_value, flip.inputs[2].default_value = (1, -1, 1), (0, 1, 0)
            self._wiring.link(colour, flip.inputs[0])
            colour = flip.outputs[0]
        normal = self._wiring.node("Normal", "NormalMap", -1, 3, Color=colour)
        normal.uv_map = METRE_UVS if self._target == "SELECTED" else ""
        self._wiring.link(normal.outputs[0], self._shader.inputs["Normal"])

    def _height(self) -> None:
        """The mortar's plane stays where the mesh is."""
        note, heights = self._export.maps["height"].note, self._image("height").outputs["Color"]
        displacement = self._wiring.node("Displacement", "Displacement", 0, 2.5, Height=heights)
        displacement.space = "WORLD"  # the depth is real, however the object is scaled
        displacement.inputs["Scale"].default_value = (note.white - note.black) * self._metre
        displacement.inputs["Midlevel"].default_value = -note.black / (note.white - note.black)
        self._wiring.link(displacement.outputs[0], self._output.inputs["Displacement"])


def new_material(export: Export, target: str, relief: str, metre: float) -> Material:
    """`metre` is the length of one in the scene's units."""
    material = bpy.data.materials.new(export.name)
    if bpy.app.version < (5, 0):  # since then it always has nodes
        material.use_nodes = True
    material.node_tree.nodes.clear()
    material["brickwall"] = {"target": target, "relief": relief, "metre": metre}
    wire(material, export)
    return material


def wire(material: Material, export: Export) -> None:
    """Bring the nodes, their numbers and their images up to date."""
    _Builder(material, export, material["brickwall"]["metre"]).build()


def source_of(material: Material) -> Path | None:
    """The file of one of its maps. None if the artist has packed them, or taken them all away."""
    ours = filter(_is_ours, material.node_tree.nodes)
    images = [node.image for node in ours if node.type == "TEX_IMAGE" and node.image]
    if not images or any(image.packed_file for image in images):
        return None
    return Path(bpy.path.abspath(images[0].filepath))

"""File > Import > Brickwall Export."""

from pathlib import Path

import bpy
from bpy.props import CollectionProperty, EnumProperty, StringProperty
from bpy.types import Context, Menu, Object
from bpy_extras.io_utils import ImportHelper

from . import exports, materials, meshes
from .exports import Export

_TARGETS = [
    ("SOLID", "Solid Model", "The export's model, or a flat wall if it has none"),
    ("FLAT", "Flat Wall", "A new rectangle of the wall's real size"),
    ("SELECTED", "Selected Objects", "Your own meshes, which get a UV map for the bricks' real size"),
]
_RELIEFS = [
    ("BUMP", "Bump", "Only shade the relief, which is quick"),
    ("DISPLACEMENT", "Displacement", "Divide the mesh and move it by the height map, for Cycles"),
]


class ImportWall(bpy.types.Operator, ImportHelper):
    """Build a wall from any map of a Brickwall export. Maps of several walls put them side by side"""

    bl_idname = "import_scene.brickwall"
    bl_label = "Import Wall"
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    filter_glob: StringProperty(default="*.png;*_model.glb", options={"HIDDEN"})
    directory: StringProperty(subtype="DIR_PATH", options={"HIDDEN", "SKIP_SAVE"})
    files: CollectionProperty(type=bpy.types.OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"})
    target: EnumProperty(name="Onto", items=_TARGETS)
    relief: EnumProperty(name="Relief", items=_RELIEFS)

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("Go to Object Mode first")
        return context.mode == "OBJECT"

    def execute(self, context: Context) -> set[str]:
        names = [Path(self.directory, file.name) for file in self.files if file.name] or [self.filepath]
        files = [Path(bpy.path.abspath(str(name))).absolute() for name in names]
        try:
            if not all(file.is_file() for file in files):
                raise exports.Unreadable("Choose any map of an export, such as wall_basecolor.png")
            starts = sorted(set(map(exports.start_of, files)))
            found = [(exports.stamp(start), exports.read_export(start)) for start in starts]
            if self.target == "SELECTED":
                self._cover_selected(context, found)
            else:
                self._add_walls(context, found)
        except (exports.Unreadable, OSError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}

    def _add_walls(self, context: Context, found: list[tuple[str, Export]]) -> None:
        """In a row from the 3D cursor, each touching the last, as a kit's panels are meant to."""
        metre, walls = _metre(context), []
        for stamp, export in found:
            target = "SOLID" if self.target == "SOLID" and export.model else "FLAT"
            relief, mesh = self._relief_for(export, target), bpy.data.meshes.new(export.name)
            if target == "SOLID":
                meshes.make_solid(mesh, export, metre)
            else:
                meshes.make_flat(mesh, export, metre, gridded=relief == "DISPLACEMENT")
            material = materials.new_material(export, target, relief, metre)
            mesh.materials.append(material)
            mesh["brickwall_files"] = material["brickwall_files"] = stamp
            walls.append(bpy.data.objects.new(export.name, mesh))
            if relief == "DISPLACEMENT":
                meshes.subdivide(walls[-1], export, metre)
        bpy.ops.object.select_all(action="DESELECT")
        place = context.scene.cursor.location.copy()
        for wall, (_, export) in zip(walls, found, strict=True):
            context.collection.objects.link(wall)
            wall.location = place
            place.x += export.note.size[0] * metre
            wall.select_set(True)
        context.view_layer.objects.active = walls[0]

    def _cover_selected(self, context: Context, found: list[tuple[str, Export]]) -> None:
        walls: list[Object] = [each for each in context.selected_objects if each.type == "MESH"]
        if not walls or len(found) > 1:
            raise exports.Unreadable("For Selected Objects, select a mesh and choose the maps of one wall")
        (stamp, export), metre = found[0], _metre(context)
        for wall in walls:
            meshes.unwrap_in_metres(wall, metre)
        relief = self._relief_for(export, "SELECTED")
        material = materials.new_material(export, "SELECTED", relief, metre)
        material["brickwall_files"] = stamp
        for wall in walls:
            wall.active_material = material
            wall.data.pop("brickwall", None)  # from now on its shape is the artist's
            if relief == "DISPLACEMENT":
                meshes.subdivide(wall, export, metre)

    def _relief_for(self, export: Export, target: str) -> str:
        """The chosen one where it can be had."""
        if self.relief == "BUMP" or (target != "SOLID" and "height" in export.maps):
            return self.relief
        # A solid already has its plinth and sills standing out, and the height map would raise them again.
        reason = (
            "a solid gets true relief when it is exported" if target == "SOLID" else "it has no height map"
        )
        self.report({"WARNING"}, f"{export.name} is not displaced: {reason}")
        return "BUMP"


def draw_menu_entry(menu: Menu, context: Context) -> None:
    menu.layout.operator(ImportWall.bl_idname, text="Brickwall Export (.png)")


def _metre(context: Context) -> float:
    return 1 / context.scene.unit_settings.scale_length

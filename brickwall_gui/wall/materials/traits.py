"""The few qualities that an artist thinks in. Each turns several of a material's numbers together."""

from typing import NamedTuple

from msgspec.structs import replace

from brickwall_gui.wall.materials.material import Material


class Trait(NamedTuple):
    """Nothing is stored: a material's level is read from its numbers, so the fine controls move it too."""

    label: str
    hint: str
    utmost: dict[str, float]  # each number at level 1; at level 0 all are 0

    def level(self, material: Material) -> float:
        shares: list[float] = [min(getattr(material, field) / most, 1) for field, most in self.utmost.items()]
        return sum(shares) / len(shares)

    def turned(self, material: Material, level: float, original: Material | None = None) -> Material:
        """The material at another level. Below its own, its numbers shrink; above, they near the utmost.

        If it came from `original` by this trait, the way back leads to the original's own mix.
        """
        start = material
        if original:
            there = self._numbers(original, self.level(material))
            if all(abs(getattr(material, f) - there[f]) < 0.01 * most for f, most in self.utmost.items()):
                start = original
        return replace(material, **self._numbers(start, level))

    def _numbers(self, start: Material, level: float) -> dict[str, float]:
        own, numbers = self.level(start), {}
        for field, most in self.utmost.items():
            value = getattr(start, field)
            if level < own:
                value = min(value, most) * level / own
            elif level > own:
                value += max(most - value, 0) * (level - own) / (1 - own)
            numbers[field] = round(value, 3)
        return numbers


TRAITS = {
    "age": Trait(
        "Age",
        "From newly built to a ruin: stains, crusts, open joints, spalled and missing stones",
        {
            "stains": 1,
            "dirt": 0.35,
            "crust": 0.6,
            "lichen": 0.5,
            "mortar_loss": 0.7,
            "erosion": 0.7,
            "missing": 0.5,
            "settling": 0.7,
            "cracks": 0.25,
        },
    ),
    "irregularity": Trait(
        "Irregularity",
        "From sawn blocks to rubble: broken edges, leaning sides, drifting courses, uneven mortar",
        {"wobble": 4, "ragged": 12, "angular": 0.9, "bend": 14, "drift": 20, "mortar_uneven": 6},
    ),
    "relief": Trait(
        "Relief",
        "From flat to rock-faced: texture, scoops, bulges, and stones set proud or sunk",
        {"texture": 0.9, "fracture": 24, "bulge": 45, "height_variation": 16, "tilt": 14, "occlusion": 1},
    ),
}

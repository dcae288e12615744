"""The built-in kinds of ground. A kind with no scale is an area."""

BUILT_IN_KINDS: dict[str, dict[str, float]] = {
    "woods": {"going": 0.50},
    "orchard": {"going": 0.55},
    "corn": {"going": 0.60},
    "grain": {"going": 0.65},
    "road": {"going": 1.00, "scale": 10.0},
    "stone_wall": {"going": 0.30, "scale": 10.0},
    "fence_worm": {"going": 0.10, "scale": 10.0},
    "fence_post_and_rail": {"going": 0.05, "scale": 10.0},
    "building": {"going": 0.05, "scale": 20.0},
}

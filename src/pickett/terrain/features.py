"""Roads, fences, woods and buildings: what kind each is, and where it lies on the map."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import shapely

from pickett.errors import InputError
from pickett.files.problems import MAX_REPORTED, raise_problems, shown, suggest
from pickett.files.text import tidy
from pickett.scenario.kinds import (
    BUILT_IN_KINDS,
    is_barrier,
    is_crossing,
    kind_for_layer,
    kind_named,
)
from pickett.scenario.schema import Grid, Scenario, Terrain
from pickett.terrain.layers import as_area, far_from_map, is_near, place_on_map, read_layers
from pickett.terrain.records import Record
from pickett.terrain.tags import has_tag, tag_table, tagged_kinds

SHORT_IN_SCALES = 10  # a fast line no longer than this, across a slow one, is likely a bridge


@dataclass(frozen=True)
class Feature:
    """One point, line or polygon, in the frame's metres."""

    kind: str
    name: str
    geometry: shapely.Geometry
    label: str = ""  # how a message names it: its file, its line and its number
    is_bridge: bool = False  # by its own tags, whatever its kind


def read_features(scenario: Scenario, warnings: list[str] | None = None) -> list[Feature]:
    """The features on or near the map, but for the kinds in `terrain.omit`."""
    terrain, grid = scenario.terrain, scenario.grid
    if terrain is None:
        return []
    warnings = [] if warnings is None else warnings
    features = [
        feature
        for path in terrain.files("features")
        for feature in file_features(path, terrain, grid, warnings)
        if feature.kind not in terrain.omit
    ]
    if features and not is_near(shapely.bounds([f.geometry for f in features]), grid, 0).any():
        warnings.append(
            f"{features[0].label} lies off the map, as do all the others. "
            "Check the grid's size, and that its origin is the south-west corner."
        )
    warnings += unmarked_crossings(features, terrain)
    return list(with_outlines(features, terrain, warnings))


def file_features(path: Path, terrain: Terrain, grid: Grid, warnings: list[str]) -> list[Feature]:
    layers, table = read_layers(path, grid, warnings), tag_table(terrain)
    records = [record for layer in layers for record in layer.records]
    untyped = [record for record in records if "kind" not in record.properties]
    is_osm = any(tagged_kinds(record.properties, table) for record in untyped)
    found, problems, unused = [], dict[str, str](), []
    for layer in layers:
        has_kinds = any("kind" in record.properties for record in layer.records)
        default = None if has_kinds else kind_for_layer(layer.name, terrain.kinds)
        if len(layers) > 1 and not (has_kinds or is_osm or default):
            unused.append(layer)  # such as the spot heights in the same GeoPackage
            continue
        features: list[Feature] = []
        for record in layer.records:
            # Among features that have kinds, one with nothing but a name has been forgotten.
            is_tagged = is_osm and (not has_kinds or bool(record.properties.keys() - {"name"}))
            try:
                features += features_of(record, default, table if is_tagged else None, terrain)
            except ValueError as fault:  # each fault once, at the first feature that has it
                problems.setdefault(str(fault), f"{record.label} {fault}")
                if len(problems) > MAX_REPORTED:
                    break
        found += [(layer, features)] if features else []
    raise_problems(problems.values())
    passed = [f'{it.source}: no feature has a "kind" among its properties' for it in unused]
    if passed and not found:
        raise InputError(f"{passed[0]}. {suggest('', terrain.kinds)}")
    warnings += [f"{fault}, so this layer is left out." for fault in passed]
    placed, far = [], []
    for layer, features in found:
        shapes = place_on_map(
            layer, [it.geometry for it in features], [it.label for it in features], grid
        )
        pairs = zip(features, shapes, strict=True)
        near = [replace(feature, geometry=shape) for feature, shape in pairs if shape is not None]
        placed += near
        far += [] if near else [far_from_map(layer, grid)]
    if not placed:
        raise_problems(far)
    warnings += far
    return placed


def features_of(
    record: Record, default: str | None, tags: dict[str, str | None] | None, terrain: Terrain
) -> Iterator[Feature]:
    """A ValueError is worded to follow the record's label."""
    if record.fault:
        raise ValueError(record.fault)
    properties = record.properties
    if "kind" in properties or tags is None:
        drawn = [(kind_of(record, default, terrain), shape) for shape in record.shapes]
    else:
        kinds = [] if has_tag(properties, "tunnel") else tagged_kinds(properties, tags)
        drawn = [
            (kind, part)
            for kind in kinds
            for shape in record.shapes
            for part in tagged_shapes(shape, kind, terrain)
        ]
    is_bridge = has_tag(properties, "bridge") or has_tag(properties, "ford")
    for kind, shape in drawn:
        yield Feature(kind, record.name, shapely.force_2d(shape), record.label, is_bridge)


def kind_of(record: Record, default: str | None, terrain: Terrain) -> str:
    given = record.properties.get("kind", default or "")
    name = tidy(f"{given:g}" if isinstance(given, float) else str(given))
    if not name:
        raise ValueError(
            'has no "kind" among its properties, and no tag that terrain.tags knows. '
            f"{suggest('', terrain.kinds)}"
        )
    if (kind := kind_named(name, terrain.kinds)) is None:
        raise ValueError(
            f"has the unknown kind {shown(name)}. {suggest(name, terrain.kinds)} "
            "A new kind is defined under terrain.kinds."
        )
    is_area = terrain.kinds[kind].scale is None and kind not in terrain.omit
    if is_area and not all(isinstance(shape, shapely.Polygon) for shape in record.shapes):
        raise ValueError(
            f"is a line or a point, but its kind {shown(kind)} is an area. "
            "Draw it as a polygon, or give the kind a scale under terrain.kinds."
        )
    return kind


def tagged_shapes(shape: shapely.Geometry, kind: str, terrain: Terrain) -> list[shapely.Geometry]:
    """In OpenStreetMap a closed way is a line or an area by its tags, whatever an export says."""
    area = as_area(shape)
    if terrain.kinds[kind].scale is None:
        return [area] if area else []
    if kind == "road":  # Geofabrik's "residential" is also a kind of district
        return [shape] if isinstance(shape, shapely.LineString) else []
    if is_barrier(kind):
        return outline(area) if area else [shape]
    return [area if area and kind == "building" else shape]


def outline(polygon: shapely.Geometry) -> list[shapely.Geometry]:
    return [shapely.LineString(ring) for ring in shapely.get_rings(polygon)]


def with_outlines(
    features: list[Feature], terrain: Terrain, warnings: list[str]
) -> Iterator[Feature]:
    """Turn to lines the polygons that enclose a field, and say so where the scenario does not."""
    doubts: dict[str, str] = {}
    for feature in features:
        name, shape, kind = feature.kind, feature.geometry, terrain.kinds[feature.kind]
        is_outline = False
        if kind.scale and isinstance(shape, shapely.Polygon):
            is_outline = bool(kind.outline)
            # A polygon with no inside beyond the kind's reach is its footprint.
            if kind.outline is None and name != "building" and shape.buffer(-kind.scale).area:
                is_outline = is_barrier(name)
                part = "only its outline" if is_outline else "all its inside"
                doubts.setdefault(
                    name,
                    f"{feature.label} is a polygon, and {part} counts as {name}. Draw an enclosure "
                    f"as a line, or set terrain.kinds.{name}.outline to true or false.",
                )
        yield from (
            (replace(feature, geometry=it) for it in outline(shape)) if is_outline else [feature]
        )
    warnings += doubts.values()


def crossed_kinds(name: str, terrain: Terrain, is_bridge: bool = False) -> list[str]:
    """The slower kinds that a kind carries men over. By default, a bridge crosses the water."""
    kind, kinds = terrain.kinds[name], terrain.kinds
    if kind.crosses is not None:
        crossed = [kind_named(other, kinds) or other for other in kind.crosses]
    elif is_bridge or is_crossing(name):
        crossed = [it for it in kinds if it not in BUILT_IN_KINDS and not is_barrier(it)]
    else:
        return []
    # A line is painted over any area as it is.
    return [
        it for it in crossed if kinds[it].going < kind.going and (kinds[it].scale or not kind.scale)
    ]


def unmarked_crossings(features: list[Feature], terrain: Terrain) -> list[str]:
    """A warning for a bridge whose kind has a name that does not say so."""
    kinds = terrain.kinds
    own = [
        feature
        for feature in features
        if feature.kind not in BUILT_IN_KINDS and not is_barrier(feature.kind)
        if kinds[feature.kind].scale and not (feature.is_bridge or is_crossing(feature.kind))
    ]
    fast = [it for it in own if kinds[it.kind].going >= terrain.open_ground]
    slow = [it for it in own if kinds[it.kind].going < terrain.open_ground]
    tree = shapely.STRtree([feature.geometry for feature in slow])
    for feature in (it for it in fast if kinds[it.kind].crosses is None):
        for water in (slow[index].kind for index in tree.query(feature.geometry, "intersects")):
            if feature.geometry.length < SHORT_IN_SCALES * (kinds[water].scale or 0):
                return [
                    f"{feature.label} is as slow as the {water} that it meets. If it is a bridge, "
                    f"set terrain.kinds.{feature.kind}.crosses to [{water}], and if not, to []."
                ]
    return []

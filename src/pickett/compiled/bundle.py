"""Many arrays and numbers that compiled code passes about as one pointer.

A named tuple would be unpacked into hundreds of arguments at every call, which is slow to compile,
and slow to run from Python. A bundle keeps its fields in a table, laid out as Numba lays them out.
"""

import dataclasses
import hashlib
from functools import cache, cached_property
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    unbox,
)

WORD = ir.IntType(64)
Fields = tuple[tuple[str, Any], ...]


class Bundle:
    """The base of a frozen dataclass whose fields are arrays, numbers, switches and bundles."""

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return {it.name: getattr(self, it.name) for it in dataclasses.fields(self)}  # type: ignore[arg-type]

    @cached_property
    def _numba_type_(self) -> "BundleType":
        kinds = tuple((name, type_of(value)) for name, value in self._fields.items())
        return bundle_type(type(self).__name__, kinds)

    @cached_property
    def _table(self) -> np.ndarray:
        return np.array([word for value in self._fields.values() for word in words_of(value)])

    @cached_property
    def _address(self) -> int:
        return int(self._table.ctypes.data)


def type_of(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.flags.c_contiguous:
        return array_type(value.dtype, value.ndim)
    return numba.typeof(value)


@cache  # Numba is slow to work out that of a record
def array_type(dtype: np.dtype, dimensions: int) -> Any:
    return types.Array(numba.from_dtype(dtype), dimensions, "C")


def words_of(value: Any) -> list[int]:
    if isinstance(value, Bundle):
        return [value._address]
    if isinstance(value, np.ndarray):  # it has no owner, since the bundle keeps it alive
        return [0, 0, value.size, value.itemsize, value.ctypes.data, *value.shape, *value.strides]
    return [int.from_bytes(np.array(value).tobytes(), "little", signed=True)]


class BundleType(types.Type):
    def __init__(self, name: str, fields: Fields) -> None:
        self.kinds, self.offsets, offset = dict(fields), {}, 0
        for field, kind in fields:
            self.offsets[field] = offset
            offset += 5 + 2 * kind.ndim if isinstance(kind, types.Array) else 1
        self.words = offset
        super().__init__(f"{name}_{hashlib.sha256(repr(fields).encode()).hexdigest()[:16]}")


bundle_type = cache(BundleType)


@register_model(BundleType)
class BundleModel(models.PrimitiveModel):
    def __init__(self, manager: Any, bundle: BundleType) -> None:
        super().__init__(manager, bundle, WORD.as_pointer())


@unbox(BundleType)
def unbox_bundle(bundle: BundleType, given: Any, unboxing: Any) -> Any:
    address = unboxing.pyapi.object_getattr_string(given, "_address")
    pointer = unboxing.pyapi.long_as_voidptr(address)
    unboxing.pyapi.decref(address)
    return NativeValue(unboxing.builder.bitcast(pointer, WORD.as_pointer()))


@infer_getattr
class BundleFields(AttributeTemplate):
    key = BundleType

    def generic_resolve(self, bundle: BundleType, field: str) -> Any:  # type: ignore[override]
        return bundle.kinds.get(field)


@lower_getattr_generic(BundleType)
def read_field(context: Any, builder: Any, bundle: BundleType, table: Any, field: str) -> Any:
    kind = bundle.kinds[field]
    model = context.data_model_manager[kind]
    place = builder.gep(table, [WORD(bundle.offsets[field])])
    data = builder.load(builder.bitcast(place, model.get_data_type().as_pointer()))
    data.set_metadata("invariant.load", builder.module.add_metadata([]))
    if isinstance(kind, BundleType):  # so that reading its fields may be moved out of loops
        data.set_metadata("dereferenceable", builder.module.add_metadata([WORD(8 * kind.words)]))
        data.set_metadata("align", builder.module.add_metadata([WORD(8)]))
        data.set_metadata("noundef", builder.module.add_metadata([]))
    return impl_ret_borrowed(context, builder, kind, model.from_data(builder, data))

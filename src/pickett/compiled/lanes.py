"""A Numba type for sixteen numbers that are worked on at once.

Windows are too narrow for the compiler's own loop vectoriser, so kernels say what a vector is.
With `Lanes`, `a * b + 1.0` is one vector instruction, and a formula reads as it does for one
number. LLVM splits the vector to suit the processor: one AVX-512 register, two of AVX2, four of
NEON.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

WIDTH = 16
Lanes: TypeAlias = Any
Emit: TypeAlias = Callable[..., ir.Value]
FUSE = ("contract",)  # allow fused multiply-adds, and no other liberty
intrinsic: Any = extending.intrinsic  # callers omit the first argument, which mypy cannot know


class LanesType(types.Type):
    def __init__(self, dtype: types.Type) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")


@register_model(LanesType)
class LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: LanesType) -> None:
        element = ir.IntType(1) if lanes == MASK else manager[lanes.dtype].get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, WIDTH))


MASK = LanesType(types.boolean)


def shuffle(builder: Any, first: ir.Value, second: ir.Value, picks: Sequence[int]) -> ir.Value:
    """Pick lanes by number from `first` and `second` laid end to end."""
    numbers = ir.Constant(ir.VectorType(ir.IntType(32), len(picks)), list(picks))
    return builder.shuffle_vector(first, second, numbers)


def _call(builder: Any, name: str, vector: ir.Value, *more: ir.Value) -> ir.Value:
    signature = ir.FunctionType(vector.type, [vector.type] * (1 + len(more)))
    full_name = f"llvm.{name}.v{vector.type.count}{vector.type.element.intrinsic_name}"
    function = cgutils.get_or_insert_function(builder.module, signature, full_name)
    return builder.call(function, [vector, *more])


def _common_type(operands: Sequence[types.Type]) -> LanesType | None:
    """The one vector type among numbers and vectors, if there is just one."""
    vectors = {kind for kind in operands if isinstance(kind, LanesType) and kind != MASK}
    known = all(isinstance(kind, LanesType | types.Number) for kind in operands)
    return vectors.pop() if known and len(vectors) == 1 else None


def _define(function: Any, count: int, emit: Emit, result: LanesType | None = None) -> None:
    """Teach Numba `function` of vectors, where a plain number stands for sixteen copies."""

    def infer(*operands: types.Type) -> LanesType | None:
        lanes = _common_type(operands)
        return lanes and (result or lanes)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
        lanes = _common_type(signature.args)
        assert lanes is not None

        def spread(value: ir.Value, kind: types.Type) -> ir.Value:
            if isinstance(kind, LanesType):
                return value
            empty = ir.Constant(context.get_value_type(lanes), ir.Undefined)
            number = context.cast(builder, value, kind, lanes.dtype)
            first = builder.insert_element(empty, number, ir.IntType(32)(0))
            return shuffle(builder, first, empty, [0] * WIDTH)

        return emit(builder, *map(spread, values, signature.args))

    typers: dict[int, Any] = {
        1: lambda a: infer(a),
        2: lambda a, b: infer(a, b),
        3: lambda a, b, c: infer(a, b, c),
    }
    type_callable(function)(lambda context: typers[count])
    lower_builtin(function, LanesType, *[types.Any] * (count - 1))(lower)
    if count == 2:
        lower_builtin(function, types.Number, LanesType)(lower)


def _operation(count: int, emit: Emit) -> Callable[..., Lanes]:
    def function(*operands: Lanes) -> Lanes:
        raise TypeError("vectors exist only in compiled code")

    _define(function, count, emit)
    return function


_define(operator.add, 2, lambda builder, a, b: builder.fadd(a, b, flags=FUSE))
_define(operator.sub, 2, lambda builder, a, b: builder.fsub(a, b, flags=FUSE))
_define(operator.mul, 2, lambda builder, a, b: builder.fmul(a, b, flags=FUSE))
_define(operator.truediv, 2, lambda builder, a, b: builder.fdiv(a, b))
_define(operator.gt, 2, lambda builder, a, b: builder.fcmp_ordered(">", a, b), MASK)
_define(operator.lt, 2, lambda builder, a, b: builder.fcmp_ordered("<", a, b), MASK)
_define(abs, 1, lambda builder, a: _call(builder, "fabs", a))

sqrt = _operation(1, lambda builder, a: _call(builder, "sqrt", a))
where = _operation(3, lambda builder, mask, a, b: builder.select(mask, a, b))
# These two say whether a product is rounded before it is added, where LLVM's choice would vary.
rounded_product = _operation(2, lambda builder, a, b: builder.fmul(a, b))
multiply_add = _operation(3, lambda builder, a, b, c: _call(builder, "fmuladd", a, b, c))
# A NaN in the first operand of these two passes through, so that it is noticed.
minimum = _operation(2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", b, a), b, a))
maximum = _operation(2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", b, a), b, a))
filled = _operation(2, lambda builder, like, number: number)


def _address(context: Any, builder: Any, kind: Any, array: ir.Value, count: int) -> ir.Value:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(data, ir.VectorType(data.type.pointee, count).as_pointer())


@intrinsic
def load(typing: Any, array: Any) -> Any:
    """The first sixteen numbers of a contiguous array."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
        return builder.load(_address(context, builder, array, values[0], WIDTH), align=4)

    return LanesType(array.dtype)(array), lower


@intrinsic
def store(typing: Any, array: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[1], _address(context, builder, array, values[0], WIDTH), align=4)

    return types.none(array, lanes), lower


@intrinsic
def tally(typing: Any, totals: Any, lanes: Any) -> Any:
    """Add the lanes, in pairs and rounded to whole numbers, to eight float64 `totals`.

    Whole numbers below 2⁵³ add exactly, so a total is the same to the last bit however the
    work is split among threads and ranks. Scale the lanes up first.
    """
    half = WIDTH // 2

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        low = shuffle(builder, values[1], values[1], range(half))
        high = shuffle(builder, values[1], values[1], range(half, WIDTH))
        whole = _call(builder, "rint", builder.fadd(low, high))
        if lanes.dtype == types.float32:
            whole = builder.fpext(whole, ir.VectorType(ir.DoubleType(), half))
        address = _address(context, builder, totals, values[0], half)
        builder.store(builder.fadd(builder.load(address, align=8), whole), address, align=8)

    return types.none(totals, lanes), lower


@intrinsic
def bits(typing: Any, mask: Any) -> Any:
    """A comparison's answers as an integer, lane 0 in the lowest bit."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
        return builder.bitcast(values[0], ir.IntType(WIDTH))

    return types.uint16(mask), lower


@intrinsic
def is_double(typing: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> ir.Value:
        return ir.IntType(1)(lanes.dtype == types.float64)

    return types.boolean(lanes), lower


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Ask for an element to be brought into the cache. An index past the end does no harm."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data = context.make_array(array)(context, builder, values[0]).data
        byte, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        start = builder.bitcast(builder.gep(data, [values[1]]), byte)
        for offset in range(0, array.dtype.size, 64):
            address = builder.gep(start, [number(offset)])
            builder.call(function, [address, number(0), number(2), number(1)])

    return types.none(array, types.intp), lower

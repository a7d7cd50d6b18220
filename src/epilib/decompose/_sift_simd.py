"""Four operations that numba does not find by itself, written as portable LLVM code.

Each docstring gives the NumPy equivalent. None fuses or reorders arithmetic, so every processor
gives the same bits. None checks bounds: arrays need ``PADDING`` spare elements at their end.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types

LANES = 8
WORD = 64
PADDING = WORD

# The first parameter of an intrinsic is numba's own, and callers leave it out.
intrinsic: Callable[..., Callable[..., Any]] = extending.intrinsic


def _is_buffer(array: Any) -> bool:
    return isinstance(array, types.Array) and (array.dtype, array.layout) == (types.float64, "C")


def _address(
    context: Any, builder: Any, array_type: Any, array: Any, index: Any, vector: Any
) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())


def _repeat(builder: Any, value: Any, vector: Any) -> Any:
    first = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.count)(None))


@intrinsic
def store_cubic(_: Any, out: Any, i: Any, u: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """``out[i : i + LANES] = np.polyval([d, c, b, a], u + np.arange(LANES))``."""
    if not _is_buffer(out):
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        vector = ir.VectorType(ir.DoubleType(), LANES)
        start, *coefficients, value = (_repeat(builder, arg, vector) for arg in args[2:])
        times = builder.fadd(start, vector([float(lane) for lane in range(LANES)]))
        for coefficient in reversed(coefficients):
            value = builder.fadd(builder.fmul(value, times), coefficient)
        builder.store(value, _address(context, builder, out, args[0], args[1], vector), align=8)

    return types.void(out, types.int64, *[types.float64] * 5), generate


@intrinsic
def step_bits(_: Any, x: Any, i: Any, tolerance: Any) -> Any:
    """``steps > tolerance`` and ``steps < -tolerance`` as two words, the first step in bit 0.

    Here ``steps = np.diff(x[i : i + WORD + 1])``.
    """
    if not _is_buffer(x):
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = ir.VectorType(ir.DoubleType(), WORD)
        before, after = (
            builder.load(_address(context, builder, x, args[0], index, vector), align=8)
            for index in (args[1], builder.add(args[1], args[1].type(1)))
        )
        steps = builder.fsub(after, before)
        rises = builder.fcmp_ordered(">", steps, _repeat(builder, args[2], vector))
        falls = builder.fcmp_ordered("<", steps, _repeat(builder, builder.fneg(args[2]), vector))
        words = [builder.bitcast(bits, ir.IntType(WORD)) for bits in (rises, falls)]
        return context.make_tuple(builder, signature.return_type, words)

    return types.UniTuple(types.int64, 2)(x, types.int64, types.float64), generate


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """``(word & -word).bit_length() - 1``: the position of the lowest bit that is set."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


@intrinsic
def rarely(_: Any, condition: Any) -> Any:
    """``condition``, marked as seldom true, so that LLVM does not compute both branches."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bit = ir.IntType(1)
        expect = builder.module.declare_intrinsic(
            "llvm.expect", [bit], ir.FunctionType(bit, [bit, bit])
        )
        return builder.call(expect, [args[0], bit(0)])

    return types.boolean(types.boolean), generate

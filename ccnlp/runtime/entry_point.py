"""A lean kernel compiled to an image, with an entry point that needs only CPython.

numba's own entry points call into its runtime, and its dispatcher checks the arguments' types.
This one does both itself, for numbers, arrays and tuples of them. Its `self` is the table that
`machine_code.load` makes. Given one argument too many, it only checks the others.
"""

import sys
from typing import Any

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock

from ccnlp.runtime.cache_files import warn_once
from ccnlp.runtime.linker import CannotLink, link
from ccnlp.runtime.machine_code import Image

_NAME = "ccnlp_entry_point"
_BYTE, _INT, _WORD, _REAL = ir.IntType(8), ir.IntType(32), ir.IntType(64), ir.DoubleType()
_OBJECT = _BYTE.as_pointer()
_RAISE, _NOT_IMPLEMENTED, _NONE, _FIRST_CONSTANT = range(4)

# The fields of NumPy's PyArrayObject, in bytes after the object's header, and its flags.
_DATA, _DIMENSIONS, _SHAPE, _STRIDES, _DTYPE, _FLAGS = 0, 8, 16, 24, 40, 48
_C_ORDER, _F_ORDER, _ALIGNED, _WRITEABLE = 0x1, 0x2, 0x100, 0x400
_HEADER = object.__basicsize__
_NUMBERS = (types.Boolean, types.Integer, types.Float)
_PYTHONS_OWN = {types.boolean: bool, types.int64: int, types.float64: float}


def compiled(dispatcher: Any, arguments: tuple[Any, ...]) -> Image | None:
    """None if these arguments, the result or the code need numba's runtime."""
    signature = tuple(map(numba.typeof, arguments))
    with global_compiler_lock:
        dispatcher.compile(signature)
        result = dispatcher.overloads[signature]
        try:
            if result.library.has_dynamic_globals:
                raise CannotLink("addresses of this process")
            entry = _EntryPoint(result)
            own, _ = result.library.serialize_using_object_code()[2]
            linked = link([own, entry.object_code()])
        except CannotLink:
            return None
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            warn_once(
                f"ccnlp's loader does not fit numba {numba.__version__} ({error!r:.80}), so "
                "kernels load through numba, which makes each process slower to start"
            )
            return None
    start = linked.symbols[_NAME]
    return Image(str(signature), linked.code, start, linked.addresses, entry.constants)


class _EntryPoint:
    def __init__(self, result: Any) -> None:
        self.constants: list[tuple[str, str]] = []
        self._context = context = result.target_context
        self._module = context.create_module(_NAME)
        kind = ir.FunctionType(_OBJECT, [_OBJECT, _OBJECT.as_pointer(), _WORD])
        function = ir.Function(self._module, kind, _NAME)
        self._table, given, count = function.args
        self._builder = builder = ir.IRBuilder(function.append_basic_block())
        self._mismatch = function.append_basic_block()
        with builder.goto_block(self._mismatch):
            builder.ret(self._owned(self._item(_NOT_IMPLEMENTED)))

        kinds, returned = result.signature.args, result.signature.return_type
        values = [
            self._unbox(kind, builder.load(builder.gep(given, [_WORD(place)])))
            for place, kind in enumerate(kinds)
        ]
        with builder.if_then(builder.icmp_signed(">", count, _WORD(len(kinds))), likely=False):
            builder.ret(self._owned(self._item(_NONE)))
        callee = context.declare_function(self._module, result.fndesc)
        status, value = context.call_conv.call_function(builder, callee, returned, kinds, values)
        with builder.if_then(status.is_user_exc, likely=False):
            exception = builder.load(status.excinfoptr)
            data, size = (builder.extract_value(exception, place) for place in range(2))
            pickled = self._call(
                "PyBytes_FromStringAndSize", _OBJECT, data, builder.sext(size, _WORD)
            )
            self._call("PyObject_CallOneArg", _OBJECT, self._item(_RAISE), pickled)
            self._call("Py_DecRef", ir.VoidType(), pickled)
        with builder.if_then(status.is_error, likely=False):
            builder.ret(_OBJECT(None))
        builder.ret(self._box(types.unliteral(returned), value))

    def object_code(self) -> bytes:
        target = llvm.Target.from_triple(self._module.triple)
        machine = target.create_target_machine(opt=1, reloc="static", codemodel="large")
        module = llvm.parse_assembly(str(self._module))
        module.verify()
        return machine.emit_object(module)

    def _unbox(self, kind: Any, value: Any) -> Any:
        builder = self._builder
        if type(kind) is types.Array and kind.aligned and isinstance(kind.dtype, _NUMBERS):
            return self._unbox_array(kind, value)
        if isinstance(kind, types.BaseTuple):
            self._require_class(value, getattr(kind, "instance_class", tuple))
            self._require_equal(self._call("PyTuple_Size", _WORD, value), len(kind))
            items = [self._unbox(each, self._item(k, value)) for k, each in enumerate(kind)]
            return self._context.make_tuple(builder, kind, items)
        if not isinstance(kind, _NUMBERS):
            raise CannotLink(f"an argument of type {kind}")
        self._require_class(value, np.dtype(str(kind)).type, _PYTHONS_OWN.get(kind))
        if kind == types.boolean:
            return builder.icmp_signed("!=", self._call("PyObject_IsTrue", _INT, value), _INT(0))
        if isinstance(kind, types.Float):
            wide, number = types.float64, self._call("PyFloat_AsDouble", _REAL, value)
        else:
            name = "PyLong_AsLongLong" if kind.signed else "PyLong_AsUnsignedLongLongMask"
            wide, number = types.int64, self._call(name, _WORD, value)
            with builder.if_then(
                cgutils.is_not_null(builder, self._call("PyErr_Occurred", _OBJECT))
            ):
                builder.ret(_OBJECT(None))
        return self._context.cast(builder, number, wide, kind)

    def _unbox_array(self, kind: Any, value: Any) -> Any:
        builder, dtype = self._builder, np.dtype(str(kind.dtype))
        own_class, wanted = self._field(value, -8, _OBJECT), self._constant("numpy", "ndarray")
        self._require_equal(self._call("PyType_IsSubtype", _INT, own_class, wanted), 1)
        self._require_equal(self._field(value, _DIMENSIONS, _INT), kind.ndim)
        dtypes = self._field(value, _DTYPE, _OBJECT), self._constant("", dtype.str)
        is_equal = _INT(2)  # Py_EQ
        self._require_equal(self._call("PyObject_RichCompareBool", _INT, *dtypes, is_equal), 1)
        order = {"C": _C_ORDER, "F": _F_ORDER, "A": 0}[kind.layout]
        mask = _ALIGNED | _WRITEABLE | _C_ORDER | _F_ORDER * (kind.layout != "C")
        flags = builder.and_(self._field(value, _FLAGS, _INT), _INT(mask))
        self._require_equal(flags, _ALIGNED | _WRITEABLE * kind.mutable | order)

        def sizes(offset: int) -> Any:
            first = self._field(value, offset, _WORD.as_pointer())
            items = [builder.load(builder.gep(first, [_WORD(k)])) for k in range(kind.ndim)]
            return cgutils.pack_array(builder, items, _WORD)

        array = self._context.make_array(kind)(self._context, builder)
        data = self._field(value, _DATA, array.data.type)
        self._context.populate_array(
            array,
            data=data,
            shape=sizes(_SHAPE),
            strides=sizes(_STRIDES),
            itemsize=_WORD(dtype.itemsize),
            meminfo=None,
        )
        return array._getvalue()

    def _box(self, kind: Any, value: Any) -> Any:
        builder = self._builder
        if kind == types.none:
            return self._owned(self._item(_NONE))
        if isinstance(kind, types.BaseAnonymousTuple):
            made = self._call("PyTuple_New", _OBJECT, _WORD(len(kind)))
            for place, each in enumerate(kind):
                item = self._box(types.unliteral(each), builder.extract_value(value, place))
                self._call("PyTuple_SetItem", _INT, made, _WORD(place), item)
            return made
        if kind == types.boolean:
            name, wide = "PyBool_FromLong", types.int64
        elif isinstance(kind, types.Float):
            name, wide = "PyFloat_FromDouble", types.float64
        elif isinstance(kind, types.Integer):
            name = "PyLong_FromLongLong" if kind.signed else "PyLong_FromUnsignedLongLong"
            wide = types.int64 if kind.signed else types.uint64
        else:
            raise CannotLink(f"a result of type {kind}")
        return self._call(name, _OBJECT, self._context.cast(builder, value, kind, wide))

    def _require_class(self, value: Any, *classes: type | None) -> None:
        own_class, found = self._field(value, -8, _OBJECT), ir.IntType(1)(0)
        for each in filter(None, classes):
            if getattr(sys.modules.get(each.__module__), each.__name__, None) is not each:
                raise CannotLink(f"{each} has no name to be found by")
            wanted = self._constant(each.__module__, each.__name__)
            found = self._builder.or_(found, self._builder.icmp_unsigned("==", own_class, wanted))
        self._require_equal(found, 1)

    def _require_equal(self, value: Any, number: int) -> None:
        builder, matched = self._builder, self._builder.append_basic_block()
        is_equal = builder.icmp_unsigned("==", value, value.type(number))
        builder.cbranch(is_equal, matched, self._mismatch)
        builder.position_at_end(matched)

    def _constant(self, module: str, name: str) -> Any:
        self.constants += [(module, name)] * ((module, name) not in self.constants)
        return self._item(_FIRST_CONSTANT + self.constants.index((module, name)))

    def _item(self, place: int, owner: Any = None) -> Any:
        owner = self._table if owner is None else owner
        return self._field(owner, tuple.__basicsize__ - _HEADER + 8 * place, _OBJECT)

    def _field(self, value: Any, offset: int, kind: Any) -> Any:
        address = self._builder.gep(value, [_WORD(_HEADER + offset)])
        return self._builder.load(self._builder.bitcast(address, kind.as_pointer()))

    def _owned(self, value: Any) -> Any:
        self._call("Py_IncRef", ir.VoidType(), value)
        return value

    def _call(self, name: str, result: Any, *arguments: Any) -> Any:
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(self._module, kind, name)
        return self._builder.call(function, arguments)

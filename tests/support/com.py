"""The real system for support.vba, under Windows: xlwings' DLL, its COM server, and the scripting objects.

VARIANTs are packed here, because pywin32 as a client turns error values into missing arguments.
"""

import ctypes
import struct
import time

import pythoncom
import win32com.client
from pyopenvba.exceptions import VBARuntimeError

from support.vba import CODES, OMITTED, Doubles, Error

_EMPTY, _I4, _R8, _BSTR, _DISPATCH, _ERROR, _BOOL, _VARIANT, _ARRAY = 0, 3, 5, 8, 9, 10, 11, 12, 0x2000
_DISP_E_EXCEPTION, _DISP_E_PARAMNOTFOUND = -2147352567, 0x80020004
_POINTER, _DOUBLE, _SIZE = struct.Struct("<H6xq8x"), struct.Struct("<H6xd8x"), 24

_ole = ctypes.WinDLL("oleaut32")
_ole.SysAllocString.restype = _ole.SafeArrayCreate.restype = ctypes.c_int64


def _pack(value):
    if type(value) is float:
        return _DOUBLE.pack(_R8, value)
    if isinstance(value, Error):
        return _POINTER.pack(_ERROR, 0x800A0000 + CODES[value])
    if value is OMITTED:
        return _POINTER.pack(_ERROR, _DISP_E_PARAMNOTFOUND)
    if isinstance(value, str):
        return _POINTER.pack(_BSTR, _ole.SysAllocString(value))
    if isinstance(value, bool):
        return _POINTER.pack(_BOOL, -value)
    if isinstance(value, int):
        return _POINTER.pack(_I4, value)
    if value is None:
        return _POINTER.pack(_EMPTY, 0)
    if value and isinstance(value[0], list):
        cells = [cell for column in zip(*value, strict=True) for cell in column]
        return _pack_array(cells, len(value), len(value[0]), kind=_R8 if isinstance(value, Doubles) else _VARIANT)
    return _pack_array(value, len(value))


def _pack_array(cells, *sizes, kind=_VARIANT):
    bounds = b"".join(struct.pack("<Ii", size, 0) for size in sizes)
    array = _ole.SafeArrayCreate(kind, len(sizes), bounds)
    data = struct.pack(f"{len(cells)}d", *cells) if kind == _R8 else b"".join(map(_pack, cells))
    ctypes.memmove(ctypes.c_int64.from_address(array + 16).value, data, len(data))
    return _POINTER.pack(_ARRAY | kind, array)


def _unpack(data, offset=0):
    kind, content = _POINTER.unpack_from(data, offset)
    if kind == _R8:
        return _DOUBLE.unpack_from(data, offset)[1]
    if kind == _BSTR:
        return ctypes.wstring_at(content) if content else ""
    if kind == _DISPATCH:
        return Server(content)
    if kind & _ARRAY:
        dimensions, address = struct.unpack("<H14xq", ctypes.string_at(content, 24))
        sizes = [size for size, _ in struct.iter_unpack("<Ii", ctypes.string_at(content + 24, 8 * dimensions))]
        height, count = sizes[-1], sizes[0] * sizes[-1] if dimensions == 2 else sizes[0]
        items = ctypes.string_at(address, count * _SIZE)
        cells = [_unpack(items, index * _SIZE) for index in range(count)]
        return cells if dimensions == 1 else [cells[row::height] for row in range(height)]
    return {_EMPTY: None, _I4: ctypes.c_int32(content).value}[kind]


class Server:
    # How long the last call spent in COM and Python, without the packing above or any VBA.
    seconds = 0.0

    def __init__(self, pointer):
        self.pointer = pointer
        self.dispatch = pythoncom.ObjectFromAddress(pointer, pythoncom.IID_IDispatch)
        self.call_id = self.dispatch.GetIDsOfNames("CallUDF")
        table = ctypes.c_int64.from_address(pointer).value
        signature = ctypes.WINFUNCTYPE(ctypes.c_long, *[ctypes.c_void_p] * 9)
        self.invoke = signature(ctypes.c_int64.from_address(table + 6 * 8).value)

    def CallUDF(self, module, name, arguments):
        packed = ctypes.create_string_buffer(_pack_array(arguments, len(arguments)) + _pack(name) + _pack(module))
        parameters = struct.pack("<qqII", ctypes.addressof(packed), 0, 3, 0)
        result, exception = ctypes.create_string_buffer(_SIZE), ctypes.create_string_buffer(64)
        start = time.perf_counter()
        status = self.invoke(self.pointer, self.call_id, bytes(16), 0, 1, parameters, result, exception, None)
        Server.seconds = time.perf_counter() - start
        if status == _DISP_E_EXCEPTION:
            description, code = struct.unpack("<16xq32xi4x", exception.raw)
            raise VBARuntimeError(code, ctypes.wstring_at(description))
        if status:
            raise VBARuntimeError(status, "Automation error")
        return _unpack(result.raw)


class Scripting:
    """A real scripting object, late-bound as in VBA."""

    def __init__(self, dispatch):
        self._dispatch = dispatch

    def __getattr__(self, name):
        def call(*arguments):
            flags = pythoncom.DISPATCH_METHOD | pythoncom.DISPATCH_PROPERTYGET
            try:
                result = self._dispatch.Invoke(self._dispatch.GetIDsOfNames(name), 0, flags, True, *arguments)
            except pythoncom.com_error as error:
                raise VBARuntimeError(error.hresult, str(error)) from None
            return Scripting(result) if hasattr(result, "Invoke") else result

        return call


class System:
    def load_library(self, name):
        try:
            self.library = ctypes.WinDLL(name)
        except OSError:
            return 0
        return 1

    def activate(self, command, mode):
        answer = ctypes.create_string_buffer(_SIZE)
        status = self.library.XLPyDLLActivateAuto(answer, command.encode("mbcs"), mode)
        self.result = _unpack(answer.raw)
        if isinstance(self.result, Server):
            self.server = self.result
        return status

    def create(self, name):
        return Scripting(win32com.client.Dispatch(name)._oleobj_)

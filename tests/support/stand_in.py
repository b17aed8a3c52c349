"""A stand-in for Windows under support.vba: the server's functions are called in this process."""

import os
from types import SimpleNamespace

from pyopenvba.exceptions import VBARuntimeError

from xlfuncs.addin import server
from xlfuncs.formulas.catalog import FUNCTIONS

PYTHONW = r"C:\Users\Zoë (R&D)\env\Scripts\pythonw.exe"
# What COM makes of an exception in Python.
E_FAIL = -2147467259


class System:
    def __init__(self):
        self.files = {PYTHONW: "", r"C:\me\xlfuncs\xlfuncs.conf": f'"INTERPRETER_WIN","{PYTHONW}"\r\n'}
        self.starts, self.log, self.shelled, self.failures, self.start_error = [], [], [], [], None
        # If not, the server answers at once that it is still working, as it would for a long job.
        self.waits = True
        self.asked = []

    def load_library(self, name):
        self.library = name
        return 1

    def activate(self, command, mode):
        self.starts += [command] * (mode == 1)
        self.result = self.start_error or SimpleNamespace(CallUDF=self.call)
        return int(bool(self.start_error))

    def call(self, module, name, arguments):
        if self.failures:
            raise self.failures.pop()
        self.asked.append(name)
        if name in ("start_button", "continue_button"):
            arguments[1] = [each.replace("\\", os.sep) for each in arguments[1]]
        if not self.waits and name.startswith("start_"):
            arguments[0] = 0
        try:
            answer = (getattr(server, name) if module == "xlfuncs.addin.server" else FUNCTIONS[name])(*arguments)
        except RuntimeError as error:
            raise VBARuntimeError(E_FAIL, str(error)) from error
        return answer[0] if isinstance(answer, list) and len(answer) == 1 else answer

    def create(self, name):
        return SimpleNamespace(
            ExpandEnvironmentStrings=lambda text: text.replace("%LOCALAPPDATA%", r"C:\me"),
            FileExists=lambda path: path in self.files,
            OpenTextFile=lambda path, *_: SimpleNamespace(
                ReadAll=self.files.get(path), WriteLine=self.log.append, Close=None
            ),
        )

    def shell(self, line):
        self.shelled.append(line)

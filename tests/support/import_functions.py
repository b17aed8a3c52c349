"""Run by the installed Windows Python: what Import Functions of xlwings' own add-in does with xlfuncs.udfs, as JSON.

xlwings writes the VBA, and its own server answers it. Only the workbook is a stand-in, and a range goes as its values.
"""

import json
import re
import sys
from pathlib import Path
from types import SimpleNamespace

sys.path.append(str(Path(__file__).parents[1]))

import xlwings
from pyopenvba.apps.excel import ExcelApplication

from support.addin_calls import calls, labelled
from support.com import System
from support.vba import Outside, from_vba, override, to_vba

MODULE = "xlfuncs.udfs"
EXAMPLE_1 = [1000.0, 2000.0, 1500.0, 10.0, 0.8, 0.8, 0.15, 2.0]


def imported():
    """The module that xlwings generates, and the options that it registers for each function."""
    sources, registered = [], {}

    class Components:
        def __call__(self, name):
            return name

        def Remove(self, component):
            sources.clear()

        def Import(self, path):
            sources.append(Path(path).read_text())

    def register(macro, **options):
        registered[macro.partition("!")[2]] = options

    workbook = SimpleNamespace(
        Name="mine.xlsm",
        VBProject=SimpleNamespace(VBComponents=Components()),
        Application=SimpleNamespace(Version="16.0", MacroOptions=register),
    )
    # Once the module is loaded, xlwings does not search the workbook for embedded code.
    xlwings.get_udf_module(MODULE, None)
    xlwings.import_udfs(MODULE, workbook)
    (source,) = sources
    return source, registered


def excel_with(source):
    system = System()
    system.load_library(str(Path(sys.prefix, f"xlwings64-{xlwings.__version__}.dll")))
    python = Path(sys.executable).with_name("pythonw.exe")
    system.activate(f'"{python}" -B -c "import xlwings; xlwings.serve(\'$(CLSID)\')"', 1)
    server = Outside(
        SimpleNamespace(CallUDF=lambda module, name, given, *_: system.server.CallUDF(module, name, given))
    )
    app = ExcelApplication()
    cell = app.add_workbook().active_sheet.vba_get("Range", ["A1"])
    override(app.application, caller=lambda: cell)
    host = app.interpreter.host
    known = host.global_object
    host.global_object = lambda name: server if name == "xlpy" else known(name)
    # The interpreter takes no Attribute line, and no comment after a directive.
    app.add_module(re.sub(r"(?m)^Attribute .*| 'Adjust .*", "", source), name="xlwings_udfs")
    return app


def call(name, arguments):
    return from_vba(excel.interpreter.run(name, list(map(to_vba, arguments))))


source, registered = imported()
excel = excel_with(source)
seen = {
    "categories": {name: options["Category"] for name, options in registered.items()},
    "helps": {name: options["ArgumentDescriptions"] for name, options in registered.items()},
    "example": call("REUSE_TSTAR", EXAMPLE_1),
    "refused": call("REUSE_TSTAR", [-1.0, *EXAMPLE_1[1:]]),
    "answers": [labelled(call(*each), lambda cell: str(cell).startswith("#")) for each in calls()],
}
print(json.dumps(seen))

"""The real install.bat, DLL and COM server under wine. The tests share one installation, which the last removes."""

import contextlib
import csv
import json
import shutil
import subprocess
import zipfile

import pytest
from support import wine
from support.addin_calls import calls, directly
from support.reference import DATA, ROOT

import xlfuncs
from xlfuncs.formulas.catalog import FUNCTIONS

pytestmark = pytest.mark.skipif(not wine.is_available(), reason="needs wine and Windows Python, which .ci/run installs")

DRIVER = ROOT / "tests" / "support" / "under_wine.py"
USER_PATH = (r"HKCU\Environment", "/v", "Path")


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    windows = wine.Windows(tmp_path_factory.mktemp("wine"))
    try:
        windows.theirs = [
            windows.profile / ".xlwings" / "xlwings.conf",
            windows.addin.with_name("xlwings.xlam"),
            windows.home / "env-mine" / "notes.txt",
        ]
        for path in windows.theirs:
            path.parent.mkdir(parents=True)
            path.write_text("the user's own")
        windows.run("reg", "add", *USER_PATH, "/t", "REG_EXPAND_SZ", "/d", r"%SystemDrive%\mine")
        windows.first_install = windows.install_bat()
        # Compiling every library takes most of an install's time, and once shows that it works.
        windows.variables["PIP_COMPILE"] = "0"
        yield windows
    finally:
        windows.shut_down()


@contextlib.contextmanager
def changed(path, content=None):
    """The file with other content, or missing, for a while."""
    before = path.read_bytes()
    path.unlink() if content is None else path.write_bytes(content)
    try:
        yield
    finally:
        path.write_bytes(before)


def doctor(windows):
    return windows.run("cmd", "/c", "xlfuncs", "addin", "doctor")


def drive(windows, task, **options):
    code, output = windows.python("-I", DRIVER, task, **options)
    assert code == 0, output
    return json.loads(output.splitlines()[-1])  # the server's own messages may come first


def state(windows):
    return windows.environments, windows.addin.read_bytes(), windows.settings.read_bytes()


def test_a_double_click_installs_ends_with_example_1_and_waits(windows):
    code, output = windows.first_install
    assert code == 0, output
    assert "0.594773" in output.splitlines()[-2] and "Press any key" in output.splitlines()[-1]


def test_every_function_answers_as_on_this_system_and_ignores_code_beside_the_workbook(windows):
    folder = windows.drive / "workbooks"
    folder.mkdir()
    for name in ("xlfuncs.py", "xlwings.py", "numpy.py"):
        (folder / name).write_text("raise SystemExit('imported from beside the workbook')")
    answers = drive(windows, "calls", cwd=folder, PYTHONPATH=windows.path(folder))
    for answer, call in zip(answers, calls(), strict=True):
        expected = [
            each if isinstance(each, str) else pytest.approx(each, rel=1e-12, abs=1e-9) for each in directly(*call)
        ]
        assert answer == expected, call


def test_failures_reach_the_log_and_a_dead_server_is_replaced(windows):
    seen = drive(windows, "failures")
    assert seen["raised"] == [[1, "error #VALUE!"]] * 3
    assert seen["after_death"] == seen["first"] == [1, pytest.approx(0.59477304100577446)]
    assert seen["kept_server"] and seen["new_server"] and not seen["dialogs"]
    code, output = doctor(windows)
    assert code == 0, output
    assert output.count("EPQ_COST failed") == 1 and "ZeroDivisionError" in output


def test_the_buttons_through_the_running_server(windows):
    seen = drive(windows, "buttons")
    assert len(seen["dialogs"]) == 1 and "No column gives setup_cost" in seen["dialogs"][0]
    assert (seen["plan"], seen["what_if"], seen["left"]) == (
        ["Vérin", "ok", pytest.approx(300)],
        pytest.approx(600),
        [],
    )


def test_a_click_on_the_report_goes_to_its_list_through_the_running_server(windows):
    seen = drive(windows, "click_on_report")
    assert seen["dialogs"] == []
    assert seen["what_if"] == ["How much to make at a time: Vérin", pytest.approx(300)]
    assert seen["lot"] == pytest.approx(600)


def test_a_long_schedule_is_done_in_short_calls_and_onedrives_folder_is_found(windows):
    key, folder = r"HKCU\Software\SyncEngines\Providers\OneDrive\1", windows.profile / "Firm" / "Ops - Plans"
    folder.mkdir(parents=True)
    (folder / "My list.xlsx").touch()
    (folder / "costs.csv").write_text("Item,Setup cost,Holding cost\nA,1,12\nB,1,24\n")
    for name, value in {"UrlNamespace": "https://firm.example/Shared Documents/", "MountPoint": folder}.items():
        windows.run("reg", "add", key, "/v", name, "/d", value, "/f")
    seen = drive(windows, "long_job")
    assert seen["dialogs"] == [] and seen["make"] == [["A", 20, 40], ["B", 0, 60]]
    assert seen["formula_meanwhile"] == [1, pytest.approx(0.59477304100577446)] and "To stop" in seen["status"]


@pytest.fixture(scope="module")
def imported(windows):
    code, output = windows.python("-I", DRIVER.with_name("import_functions.py"))
    assert code == 0, output
    return json.loads(output.splitlines()[-1])


def test_xlwings_import_functions_registers_every_function_in_our_category(imported):
    assert imported["categories"] == dict.fromkeys(FUNCTIONS, "xlfuncs")


def test_xlwings_import_functions_registers_each_arguments_help(imported):
    assert imported["helps"] == {name: [each.help for each in FUNCTIONS[name].arguments] for name in FUNCTIONS}


def test_xlwings_wrappers_give_the_papers_example_and_errors_as_text(imported):
    assert imported["example"] == pytest.approx(0.59477304100577446)
    assert imported["refused"] == "#NUM!"


def test_xlwings_wrappers_answer_as_on_this_system(imported):
    for answer, call in zip(imported["answers"], calls(), strict=True):
        expected = [
            each if isinstance(each, str) else pytest.approx(each, rel=1e-12, abs=1e-9) for each in directly(*call)
        ]
        assert answer == expected, call


def test_importing_the_functions_disarms_xlwings_clean_up(windows):
    spy = "; import xlwings._xlwindows as w; w.Apps.cleanup = lambda: print('cleaning up')"
    assert "cleaning up" in windows.python("-c", "import xlwings" + spy)[1]
    assert windows.python("-c", "import xlfuncs.udfs" + spy) == (0, "")


@pytest.mark.parametrize("check", ["Settings", "Interpreter", "DLL", "Add-in", "Round trip"])
def test_doctor_names_each_failure_and_its_fix(windows, check):
    (environment,) = windows.environments
    package = environment / "Lib" / "site-packages" / "xlfuncs"
    damage = {
        "Settings": [windows.settings],
        "Interpreter": [environment / "Scripts" / "pythonw.exe"],
        "DLL": [next(environment.glob("xlwings64*.dll"))],
        "Add-in": [package / "__init__.py", (package / "__init__.py").read_bytes() + b"__version__ = '99'"],
        "Round trip": [package / "addin" / "server.py"],
    }
    with changed(*damage[check]):
        code, output = doctor(windows)
    (failure,) = [line for line in output.splitlines() if line.startswith("FAILED")]
    assert code == 1 and check in failure and ("install.bat" in failure or "Ask IT" in failure)


def test_the_report_command_and_an_output_that_is_held_open(windows):
    shutil.copy(ROOT / "workbooks" / "items.xlsx", windows.download)
    command, plan = ("cmd", "/c", "xlfuncs", "report", "items.xlsx"), windows.download / "items_plan.xlsx"
    code, output = windows.run(*command, cwd=windows.download)
    assert code == 0 and "Planned 12 of 12" in output
    before, hold = plan.read_bytes(), "import sys; held = open(sys.argv[1]); print('open'); input()"
    holder = windows.start("python", "-u", "-c", hold, plan, output=subprocess.PIPE)
    try:
        holder.stdout.readline()
        code, output = windows.run(*command, cwd=windows.download)
    finally:
        holder.communicate(b"\n")
    assert code == 2 and "open in Excel" in output and plan.read_bytes() == before


def test_the_offline_install_has_scipy_for_a_history(windows):
    months = ",".join(f"2020-{month:02}" for month in range(1, 13))
    (windows.download / "past.csv").write_text(
        f"S,h,Lead time (months),Service level,{months}\n75,2,2,95%{',100' * 12}"
    )
    command = ("cmd", "/c", "xlfuncs", "report", "past.csv", "--verbose", "-o", "points.csv")
    code, output = windows.run(*command, cwd=windows.download)
    assert code == 0 and "own forecast errors" in output, output
    (row,) = csv.DictReader((windows.download / "points.csv").read_text("utf-8-sig").splitlines())
    assert float(row["reorder_point"]) == pytest.approx(200, abs=0.01)


def test_the_offline_install_fits_a_schedule_to_its_line(windows):
    """February has time for 100 of its 120 units, so 20 of the item that is cheaper to hold are made in January."""
    (windows.download / "line.csv").write_text(
        "item,line,setup_cost,holding_cost,production_rate,2027-01,2027-02\nA,L,1,12,1200,0,60\nB,L,1,24,1200,0,60"
    )
    command = ("cmd", "/c", "xlfuncs", "schedule", "line.csv", "--together", "-o", "runs.csv")
    code, output = windows.run(*command, cwd=windows.download)
    assert code == 0 and "Highs" not in output, output
    rows = csv.DictReader((windows.download / "runs.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["make"]) for row in rows] == [20, 40, 0, 60]


def test_an_open_excel_stops_the_installer_and_is_left_running(windows):
    before, fake = state(windows), windows.drive / "Python 3.11" / "EXCEL.EXE"
    shutil.copy(fake.with_name("python.exe"), fake)
    excel = windows.start(fake, "-u", "-c", "print('open'); input()", output=subprocess.PIPE)
    try:
        excel.stdout.readline()
        for switches in ([], ["/uninstall"]):
            code, output = windows.install_bat("/quiet", *switches)
            assert code == 2 and "Excel is open" in output and "Press any key" not in output
        assert excel.poll() is None and state(windows) == before
    finally:
        excel.communicate(b"\n")


def test_without_python_it_says_how_to_get_it(windows):
    store = windows.drive / "WindowsApps" / "Python"
    shutil.copytree(windows.drive / "Python 3.11", store)
    for path in ("", windows.path(store)):
        code, output = windows.install_bat("/quiet", WINEPATH=path)
        assert code == 3 and "python.org" in output
    assert windows.install_bat("/quiet", "/unistall")[0] == 2


@pytest.mark.parametrize(
    "pretence",
    [
        "sysconfig.get_platform = lambda: 'win32'",
        "sysconfig.get_platform = lambda: 'win-arm64'",
        "sys.version_info = (3, 13, 0)",
    ],
)
def test_a_python_that_will_not_do_is_passed_over(windows, pretence):
    customised = windows.drive / "Python 3.11" / "Lib" / "sitecustomize.py"
    customised.write_text(f"import sys, sysconfig, venv; {pretence}")
    try:
        assert windows.install_bat("/quiet")[0] == 3
    finally:
        customised.unlink()


def test_python_is_fetched_with_winget_only_when_allowed(windows):
    """A stand-in for winget, which records its arguments and moves a Python into place.

    As winget does where a 32-bit or ARM64 Python 3.12 is present, it installs nothing without --force.
    """
    tools, spare = windows.drive / "tools", windows.drive / "spare"
    installed = windows.profile / "AppData" / "Local" / "Programs" / "Python"
    tools.mkdir()
    installed.mkdir(parents=True)
    shutil.copytree(windows.drive / "Python 3.11", spare)
    (tools / "winget.bat").write_bytes(
        b'@if "%1"=="--version" exit /b 0\r\n@echo %* >C:\\tools\\asked.txt\r\n'
        b'@for %%A in (%*) do @if "%%~A"=="--force" goto install\r\n@exit /b 1\r\n:install\r\n'
        b'@move C:\\spare "%LOCALAPPDATA%\\Programs\\Python\\Python312" >nul\r\n'
    )
    assert windows.install_bat("/quiet", WINEPATH=r"C:\tools")[0] == 3
    assert windows.install_bat(typed=b"n\r\n", WINEPATH=r"C:\tools")[0] == 3 and not (tools / "asked.txt").exists()
    # Other tests run the install that follows, which takes over a minute.
    with changed(windows.download / "xlfuncs" / "__main__.py", b"import sys; print(sys.executable, *sys.argv[1:])"):
        code, output = windows.install_bat(typed=b"y\r\n", WINEPATH=r"C:\tools")
    assert code == 0 and "Python312\\python.exe addin install" in output, output
    assert "--scope user" in (tools / "asked.txt").read_text()


@pytest.mark.parametrize("missing", ["wheels/numpy*", "xlfuncs/addin/server.py"], ids=["early", "at the last step"])
def test_a_failed_upgrade_leaves_the_old_install_working(windows, missing):
    before = state(windows)
    with changed(next(windows.download.glob(missing))):
        code, output = windows.install_bat("/quiet")
    assert code == 2 and "Traceback" not in output
    assert state(windows) == before and doctor(windows)[0] == 0


def test_release_1_0_is_upgraded_by_a_download_that_brings_its_own_python(windows):
    release, roaming = windows.drive / "release", windows.profile / ".xlfuncs"
    zipfile.ZipFile(DATA / "release_1.0" / "download.zip").extractall(release)
    shutil.copytree(windows.download / "wheels", release / "wheels")
    assert windows.install_bat("/uninstall", "/quiet")[0] == windows.install_bat("/quiet", cwd=release)[0] == 0
    with (roaming / "xlfuncs.conf").open("a") as settings:
        settings.write('"MINE","kept"\n')
    (roaming / "xlfuncs.log").write_text("an old failure", "utf-16")
    old = windows.environments
    # This Python's venv launcher is a plain python.exe, which looks for its DLLs on the PATH.
    shutil.copytree(windows.drive / "Python 3.11", windows.download / "python")
    (windows.drive / "dlls").mkdir()
    for library in (windows.drive / "Python 3.11").glob("*.dll"):
        shutil.copy(library, windows.drive / "dlls")
    code, output = windows.install_bat("/quiet", WINEPATH=r"C:\dlls")
    assert code == 0, output
    shutil.rmtree(windows.download / "python")
    code, output = windows.run("cmd", "/c", "xlfuncs", "addin", "doctor", WINEPATH=r"C:\dlls")
    assert code == 0 and f"Add-in: version {xlfuncs.__version__}" in output and "an old failure" in output
    assert len(windows.environments) == 1 and windows.environments != old
    assert '"MINE","kept"' in windows.settings.read_text("cp1252") and not roaming.exists()
    assert windows.run("reg", "query", *USER_PATH)[1].count("xlfuncs") == 1


def test_uninstall_removes_only_what_install_made(windows):
    assert [windows.install_bat("/uninstall", "/quiet")[0] for _ in range(2)] == [0, 0]
    assert [path.read_text() for path in windows.theirs] == ["the user's own"] * 3
    assert [path.name for path in windows.home.iterdir()] == ["env-mine"]
    assert not windows.addin.exists() and not (windows.profile / ".xlfuncs").exists()
    assert windows.run("reg", "query", *USER_PATH)[1].split()[-2:] == ["REG_EXPAND_SZ", r"%SystemDrive%\mine"]

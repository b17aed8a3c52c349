"""Redraws the pictures in docs/images/ from the worked example: `python tools/pictures.py [NAME ...]`.

It needs LibreOffice (`soffice`) and Poppler (`pdftoppm`, `pdftotext`) on the PATH, and Pillow, which the dev extra
installs. Each workbook is written by the real command and printed to PDF, and one sheet's page is cropped.
"""

import csv
import html
import random
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

import openpyxl

from xlfuncs.cli import main
from xlfuncs.xlsx import style
from xlfuncs.xlsx.page import Page, new_book

DOCS = Path(__file__).resolve().parents[1] / "docs"

# Each workbook's name, and the command that writes it. All of them take the example's settings.
COMMANDS = {
    "plan": "report master.csv ledger.csv",
    "loaded": "report master.csv ledger.csv --write-back master_new.csv",
    "reading": "inspect master.csv ledger.csv",
    "wheel": "report master.csv ledger.csv --together",
    "schedule": "schedule master.csv ledger.csv materials.csv recipes.csv --together",
    "breaks": "report master.csv ledger.csv breaks.csv",
    "life": "report long_history.csv --set setup_cost=400 --set holding_cost=0.2 --set unit_cost=1.5",
    "seasonal": "report master.csv ledger.csv --only Item=B-100",
    "live": "report master.csv ledger.csv --live",
    "what_if": "template what-if --from master.csv --from ledger.csv --item K-100 --standalone",
}


class Picture(NamedTuple):
    """A part of the first printed page of a sheet."""

    book: str
    sheet: str
    # The picture ends above the first line that starts with this.
    above: str = ""
    # How far above that line, in points.
    clear: int = 4
    # Of a table that is too wide to read, the titles of the columns to show.
    columns: tuple[str, ...] = ()
    # Whether a sheet that prints on several pages is shrunk to one.
    whole: bool = False
    # In pixels. A narrow table gets fewer, so that the text has about one size in all the pictures.
    width: int = 1100


PICTURES = {
    "summary": Picture("plan", "Summary", width=900),
    "changes": Picture("plan", "Changes"),
    "reading": Picture("reading", "Columns", whole=True, width=950),
    "orders": Picture("plan", "Orders"),
    "item": Picture("seasonal", "Item", width=800),
    "replay": Picture("plan", "Replay", above="The items that would have run short", width=900),
    "idle-stock": Picture("plan", "Idle stock"),
    "exchange": Picture("plan", "Exchange", width=800),
    "wheel": Picture("wheel", "Wheel", above="Item, in the order of first runs", clear=20),
    "schedule": Picture("schedule", "Runs", width=900),
    "purchases": Picture("schedule", "Purchases", above="Oil mill", clear=3, width=900),
    "gantt": Picture("schedule", "Gantt", width=900),
    "capacity": Picture("schedule", "Capacity", width=800),
    "plan": Picture(
        "plan",
        "Plan",
        columns=(
            "Item",
            "Lot (units)",
            "Cycle (days)",
            "Safety stock (units)",
            "Reorder point (units)",
            "Safety stock cost",
            "Order in (days)",
        ),
        width=620,
    ),
    "breaks": Picture(
        "breaks",
        "Plan",
        columns=("Item", "Lot (units)", "Binding limit", "Price paid", "Price break taken", "Saved by the break"),
        width=620,
    ),
    "product-life": Picture("life", "Summary", above="What to check", width=900),
    "write-back": Picture("loaded", "Before and after", width=900),
    "live": Picture("live", "Summary", above="What to check", width=750),
    "what-if": Picture("what_if", "Answer"),
}

_DOTS_AN_INCH, _POINTS_AN_INCH = 220, 72
_MARGIN_IN_PIXELS = 12
_FORMULA = re.compile(rb"<f(?: [^>]*)?(?:/>|>[^<]*</f>)")
_SPOILED_CELL = re.compile(r"###|Err:\d|#[A-Z/0]+[!?]|#N/A")


class _Line(NamedTuple):
    """A line of printed text, and its top edge in points from the top of the page."""

    text: str
    top: float


def write_price_breaks(path: Path) -> None:
    """Offers for three of the example's items. The last is not worth taking."""
    rows = ["Item,Qty 1,Price 1", "K-100,40000,0.90", "M-100,30000,1.31", "K-250,30000,3.83"]
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")


def write_long_history(path: Path) -> None:
    """Five years of monthly sales of 80 made-up items, whose lives average seven years."""
    chance = random.Random(1)
    months = [f"{year}-{month:02}" for year in range(2022, 2027) for month in range(1, 13)]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["Item", *months])
        for number in range(80):
            usual, months_alive = chance.randint(500, 5000), chance.expovariate(1 / (7 * 12))
            sales = [round(usual * chance.uniform(0.8, 1.2)) if age < months_alive else 0 for age in range(len(months))]
            writer.writerow([f"S-{number + 100}", *sales])


def write_before_and_after(path: Path) -> None:
    """The policy columns of the master beside those of its copy, with the changed cells marked."""
    titles = ["Current lot", "Reorder point", "Safety stock"]
    before, after = (
        list(csv.DictReader(Path(name).read_text("utf-8").splitlines())) for name in ("master.csv", "master_new.csv")
    )
    book = new_book("Before and after")
    page = Page(book, "Before and after", [10, 14, 16, 14, 4, 10, 14, 16, 14])
    for column, heading, rows in ((1, "Your export: master.csv", before), (6, "Its copy: master_new.csv", after)):
        page.put(1, column, heading, style.PROSE, span=4)
        page.header(2, ["Item", *titles], column=column)
        for row, (old, shown) in enumerate(zip(before, rows, strict=True), 3):
            page.put(row, column, shown["Item"], style.LINE)
            for offset, title in enumerate(titles, 1):
                look = style.RESULT if shown[title] == old[title] else style.INPUT
                page.put(row, column + offset, int(shown[title]), look)
    book.save(path)


def keep_only_values(path: Path) -> None:
    """Replaces each formula by its stored result, since LibreOffice would show an error for a LAMBDA."""
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    with zipfile.ZipFile(path, "w") as package:
        for name, content in parts.items():
            is_sheet = name.startswith("xl/worksheets/")
            package.writestr(name, _FORMULA.sub(b"", content) if is_sheet else content)


def written(name: str) -> Path:
    """The workbook of that name in the current folder, which is written on first use."""
    path = Path(f"{name}.xlsx")
    if not path.exists():
        if main([*COMMANDS[name].split(), "--settings", "settings.csv", "-o", str(path)]) != 0:
            raise SystemExit(f"xlfuncs {COMMANDS[name]} failed.")
        if name == "loaded":
            write_before_and_after(path)
        keep_only_values(path)
    return path


def on_one_page(path: Path, picture: Picture) -> Path:
    """A copy of the workbook in which the picture's sheet prints on one page, with only the picture's columns."""
    book = openpyxl.load_workbook(path)
    sheet = book[picture.sheet]
    if missing := set(picture.columns) - {cell.value for cell in sheet[1]}:
        raise SystemExit(f"{picture.sheet} has no column {sorted(missing)}.")
    if picture.columns:
        for title, *cells in sheet.columns:
            if title.value not in picture.columns:
                sheet.column_dimensions[title.column_letter].hidden = True
                # LibreOffice puts the numbers of a hidden column in the PDF's text, as ###.
                for cell in cells:
                    if cell.data_type == "n":
                        cell.value = None
        # A row is as tall as its note, which is hidden now.
        for row in range(2, sheet.max_row + 1):
            sheet.row_dimensions[row].height = style.RESULT.height(1)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToWidth = sheet.page_setup.fitToHeight = 1
    copy = path.with_stem(f"{path.stem}_{picture.sheet}")
    book.save(copy)
    return copy


def printed(path: Path) -> Path:
    """The workbook as a PDF. A profile of its own keeps LibreOffice apart from one that is already open."""
    pdf = path.with_suffix(".pdf")
    if not pdf.exists():
        profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", path], check=True, capture_output=True)
    return pdf


def lines_by_page(pdf: Path) -> list[list[_Line]]:
    """The lines of text on each page."""
    layout = subprocess.run(["pdftotext", "-bbox-layout", pdf, "-"], check=True, capture_output=True).stdout.decode()
    pages = []
    for page in layout.split("<page ")[1:]:
        lines = []
        for top, words in re.findall(r'<line [^>]*yMin="([\d.]+)"[^>]*>(.*?)</line>', page, re.DOTALL):
            lines.append(_Line(html.unescape(" ".join(re.findall(r">([^<]+)</word>", words))), float(top)))
        pages.append(lines)
    return pages


def located(pdf: Path, picture: Picture) -> tuple[int, float]:
    """The number of the sheet's first page, which its footer names, and how far down it the picture ends."""
    footer = f"{pdf.stem}.xlsx: {picture.sheet}"
    for number, lines in enumerate(lines_by_page(pdf), 1):
        if any(line.text == footer for line in lines):
            if spoiled := [line.text for line in lines if _SPOILED_CELL.search(line.text)]:
                raise SystemExit(f"{footer} shows {spoiled[0]}.")
            ends = [line.top for line in lines if line.text.startswith(picture.above or footer)]
            if not ends:
                raise SystemExit(f'The first page of {picture.sheet} has no line "{picture.above}".')
            return number, min(ends) - picture.clear
    raise SystemExit(f"{pdf.stem}.xlsx has no sheet {picture.sheet}.")


def draw(picture: Picture, target: Path) -> None:
    """Saves the picture as a small PNG, cropped to what is printed."""
    from PIL import Image, ImageOps

    book = written(picture.book)
    pdf = printed(on_one_page(book, picture) if picture.columns or picture.whole else book)
    number, bottom = located(pdf, picture)
    pages = ["-f", str(number), "-l", str(number), "-singlefile"]
    subprocess.run(["pdftoppm", "-r", str(_DOTS_AN_INCH), *pages, pdf, "page"], check=True)
    with Image.open("page.ppm") as page:
        image = page.crop((0, 0, page.width, round(bottom * _DOTS_AN_INCH / _POINTS_AN_INCH)))
    image = image.crop(ImageOps.invert(image).getbbox())
    image = image.resize((picture.width, round(image.height * picture.width / image.width)), Image.Resampling.LANCZOS)
    image = ImageOps.expand(image, _MARGIN_IN_PIXELS, "white")
    image.quantize(128, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)


def draw_all(names: list[str]) -> None:
    """Redraws the named pictures, working in a temporary copy of the example."""
    if unknown := sorted(set(names) - set(PICTURES)):
        raise SystemExit(f"There is no picture {', '.join(unknown)}. Choose from {', '.join(PICTURES)}.")
    if missing := [tool for tool in ("soffice", "pdftoppm", "pdftotext") if not shutil.which(tool)]:
        raise SystemExit(f"Not on the PATH: {', '.join(missing)}. Install LibreOffice and Poppler.")
    with tempfile.TemporaryDirectory() as folder, chdir(shutil.copytree(DOCS / "example", Path(folder) / "example")):
        write_price_breaks(Path("breaks.csv"))
        write_long_history(Path("long_history.csv"))
        for name in names:
            draw(PICTURES[name], DOCS / "images" / f"{name}.png")


if __name__ == "__main__":
    draw_all(sys.argv[1:] or list(PICTURES))

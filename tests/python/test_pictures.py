"""Pictures as other programs read them: an XML parser, Pillow and LaTeX."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from conftest import Program
from PIL import Image

NAMES = ["<script>", "]]>&amp;", r"\end{x}", "$%#_^~|", "--é"]
SVG = "{http://www.w3.org/2000/svg}"


def write_cycle(loshu: Program) -> None:
    edges = zip(NAMES, NAMES[1:] + NAMES[:1], strict=True)
    lines = [f'"{a}" -> "{b}" {10**20}\n' for a, b in edges]
    (loshu.folder / "cycle.txt").write_text("".join(lines), encoding="utf-8")


def test_svg_is_xml_with_the_names_as_text(loshu: Program) -> None:
    write_cycle(loshu)
    root = ElementTree.fromstring(loshu.text("draw", "cycle.txt"))
    assert set(NAMES) <= {text.text for text in root.iter(f"{SVG}text")}
    assert not list(root.iter(f"{SVG}script"))


def test_png_has_ink_where_the_svg_has_entries(loshu: Program) -> None:
    (loshu.folder / "open.txt").write_text("8 .\n. 8\n")
    root = ElementTree.fromstring(loshu.text("draw", "open.txt"))
    loshu.text("draw", "open.txt", "-o", "open.png")
    with Image.open(loshu.folder / "open.png") as file:
        image = file.convert("L")
    side = 3 * int(root.attrib["width"])
    assert image.size == (side, side)
    centres = [3 * float(text.attrib["x"]) for text in root.iter(f"{SVG}text")]
    boxes = [(x - 20, y - 20, x + 20, y + 20) for y in centres for x in centres]
    assert [min(image.crop(box).tobytes()) < 128 for box in boxes] == [True, False, False, True]


def has_tikz() -> bool:
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        return False
    return subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode == 0


@pytest.mark.skipif(not has_tikz(), reason="pdflatex with TikZ is not installed")
def test_latex_sets_tikz_within_the_margins(loshu: Program) -> None:
    write_cycle(loshu)
    (loshu.folder / "large.txt").write_text(loshu.text("construct", "magic:20"))
    commands = [
        "draw cycle.txt",
        "basis magic:4",
        "series magic:4 --terms 40",
        "draw large.txt",
        "faces magic:3 --poset",
    ]
    pictures = [loshu.text(*command.split(), "--format", "tikz") for command in commands]
    body = "".join(f"\\noindent{picture}\\par\n" for picture in pictures)
    preamble = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    (loshu.folder / "all.tex").write_text(preamble + body + r"\end{document}", encoding="utf-8")
    latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(latex, cwd=loshu.folder, capture_output=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout

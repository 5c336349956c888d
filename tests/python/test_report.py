"""The page of `loshu report`, in headless Chromium."""

import shutil
from collections.abc import Iterator

import pytest
from conftest import Program
from playwright.sync_api import Browser, Page, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PHONE_WIDTH = 320

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """A phone without a network. The page may raise no error and ask for no other file."""
    page = browser.new_page(viewport={"width": PHONE_WIDTH, "height": 640}, offline=True)
    faults: list[str] = []
    requests: list[str] = []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: requests.append(request.url))
    yield page
    assert not faults and requests == [page.url]
    page.close()


def show(loshu: Program, page: Page, *arguments: str) -> None:
    loshu.text("report", *arguments, "-o", "page.html")
    page.goto((loshu.folder / "page.html").as_uri())


def answer(page: Page, typed: object) -> str:
    page.fill("#sum", str(typed))
    return page.inner_text("#answer")


@pytest.mark.parametrize("figure", ["magic:3", "magic:4", "star:6", "graph:petersen", "graph:P3"])
def test_the_box_counts_exactly(loshu: Program, page: Page, figure: str) -> None:
    show(loshu, page, figure)
    assert [answer(page, s) for s in range(10)] == loshu.json("series", figure)["terms"]
    for s in [2**53 + 1, 12 * 10**40]:
        assert answer(page, s) == loshu.json("count", figure, "--sum", str(s))["count"]


def test_the_box_takes_only_sums(loshu: Program, page: Page) -> None:
    show(loshu, page, "semimagic:2")
    assert answer(page, " 1,000,000 ") == "1000001"
    for typed in ["", "-3", "1.5", "1,5", "1e3", "0x10", "<b>", "9" * 3000]:
        assert answer(page, typed).startswith("Type a whole number")


@pytest.mark.parametrize("figure", ["franklin:8", "graph:Gamma3", "semimagic-cube:3"])
def test_nothing_is_wider_than_a_phone(loshu: Program, page: Page, figure: str) -> None:
    show(loshu, page, figure)
    answer(page, 12 * 10**40)
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE_WIDTH


def test_page_and_pictures_turn_dark(loshu: Program, page: Page) -> None:
    def lightness(selector: str, style: str) -> float:
        colour = page.locator(selector).first.evaluate(f"e => getComputedStyle(e).{style}")
        return sum(map(int, colour.removeprefix("rgb(").removesuffix(")").split(","))) / 765

    def papers_and_inks() -> tuple[list[float], list[float]]:
        papers = [lightness("body", "backgroundColor"), lightness("#basis rect", "fill")]
        return papers, [lightness("body", "color"), lightness(".plot text", "fill")]

    show(loshu, page, "magic:3")
    papers, inks = papers_and_inks()
    assert min(papers) > 0.8 and max(inks) < 0.2
    page.emulate_media(color_scheme="dark")
    papers, inks = papers_and_inks()
    assert max(papers) < 0.2 and min(inks) > 0.8


def test_names_stay_text(loshu: Program, page: Page) -> None:
    names = ["<script>", "</script><img src=x>", "</svg><b>&lt;"]
    edges = [f'"{a}" -- "{b}"\n' for a, b in zip(names, names[1:] + names[:1], strict=True)]
    (loshu.folder / "a&amp;b.txt").write_text("".join(edges))
    show(loshu, page, "graph:a&amp;b.txt")
    assert page.title() == page.inner_text("h1") == "graph:a&amp;b.txt"
    assert all(name in (page.text_content("#rules details") or "") for name in names)
    assert "<script>" in page.locator("#basis text").all_text_contents()
    assert page.locator("img, b").count() == 0 and page.locator("script").count() == 2
    assert answer(page, 2) == "1"


def test_a_part_says_that_it_ran_out_of_time(loshu: Program, page: Page) -> None:
    show(loshu, page, "magic:9", "--time-limit", "1")
    for part in ["count", "basis", "series", "formula"]:
        assert "ran out of time" in page.inner_text(f"#{part}")
    assert page.locator("#rules svg").count() == 3 and page.locator("#sum").count() == 0

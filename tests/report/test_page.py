"""The report, as a browser shows and prints it."""

import base64
import re
import shutil
from pathlib import Path

import matplotlib
import pytest
from playwright.sync_api import sync_playwright

import sizer
from sizer.report import chapters
from sizer.report.language import Language
from sizer.report.page import page
from sizer.report.tables import ROWS
from tests.report import jobs

QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")
A4_TEXT_WIDTH = 680  # px
# The report's font families, each replaced by a wide face that comes with matplotlib.
FACES = [
    ("Helvetica", "DejaVuSans", "normal"),
    ("Helvetica", "DejaVuSans-Bold", "bold"),
    ("Cambria", "DejaVuSerif", "normal"),
]
ADD_FACE = """async ([family, data, weight]) => {
    const bytes = Uint8Array.from(atob(data), character => character.charCodeAt(0));
    document.fonts.add(await new FontFace(family, bytes, {weight}).load());
}"""


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    # Without one on the PATH, Playwright starts its own.
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=found, args=[f"--disable-{each}" for each in QUIET]
        )
        yield launched
        launched.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a result's report, and fails if the page complains or asks for anything."""
    tab, trouble, path = browser.new_page(), [], tmp_path / "report.html"
    tab.on("console", lambda message: trouble.append(message.text))
    tab.on("pageerror", trouble.append)
    tab.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def open_report(result, lang="en"):
        result.write(path, lang=lang)
        tab.goto(path.as_uri())
        return tab

    yield open_report
    tab.close()
    assert trouble == []


def in_known_fonts(tab):
    """So that the layout does not depend on the machine's."""
    for family, face, weight in FACES:
        data = Path(matplotlib.get_data_path(), "fonts/ttf", f"{face}.ttf").read_bytes()
        tab.evaluate(ADD_FACE, [family, base64.b64encode(data).decode(), weight])
    return tab


def chapters_of(tab):
    return tab.eval_on_selector_all("body > section", "all => all.map(each => each.id)")


@pytest.mark.parametrize(
    ("job", "lang"),
    [(jobs.member, "en"), (jobs.failing, "es"), (jobs.frame, "es"), (jobs.truss, "es"), (jobs.tripod, "en")],
)
def test_it_opens_quietly_and_fits_an_a4_page(opened, job, lang):
    tab = in_known_fonts(opened(job(), lang))
    assert tab.get_attribute("html", "lang") == lang
    tab.emulate_media(media="print")
    tab.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    assert tab.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    assert not re.search(r"\b(nan|inf|None)\b|\{\w+\}", tab.inner_text("body"))


def test_it_prints_on_a4(opened):
    pdf = in_known_fonts(opened(jobs.member())).pdf(prefer_css_page_size=True)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert 2 <= len(sizes) <= 12
    assert all(tuple(map(float, size)) == pytest.approx((595.3, 841.9), abs=1) for size in sizes)


def test_a_truss_has_its_chapters_in_order_with_their_drawings(opened):
    result = jobs.truss()
    tab = opened(result)
    assert chapters_of(tab) == [
        "verdict",
        "bill",
        "basis",
        "structure",
        "members",
        "sections",
        "checks",
        "joints",
        "notation",
    ]
    captions = " ".join(tab.locator("#structure figcaption").all_inner_texts())
    assert all(word in captions for word in ("Utilisation", "Load case roof", "N in kN", "Deflected"))
    # The top chord is held at every node, and the bottom chord at its two supports.
    assert tab.get_attribute("#structure .restraint", "d").count("M") == 2 * (5 + 2)
    assert tab.locator(".joint svg").count() == len(result.joints)
    assert tab.locator("#joints .step").count() > 5


def test_a_member_shows_every_check_worked_through_and_the_lighter_sections(opened):
    result = jobs.member()
    tab, checks = opened(result), result.members["beam"].checks
    assert tab.inner_text("#verdict strong") == "PASSES"
    sheets = tab.locator(".sheet:has(.badge)").all_inner_texts()
    for sheet, check in zip(sheets, checks.values(), strict=True):
        assert check.clause in sheet
        assert f"{check.utilisation:.3f} ≤ 1" in sheet
    assert tab.locator(".diagrams svg").count() == 3
    assert result.groups["beam"].rejected[-1].section in tab.inner_text("#checks")


def test_a_section_is_drawn_to_the_scale_that_it_states(opened):
    result = jobs.member()
    card = opened(result).locator(".card")
    scale = float(card.locator(".clause").inner_text().removeprefix("1:"))
    drawn = card.locator(".steel").evaluate("path => path.getBoundingClientRect().height") / 96 * 25.4
    assert drawn * scale == pytest.approx(sizer.section(result.groups["beam"].section).h, rel=0.02)


def test_a_failure_is_never_shown_as_a_pass(opened):
    tab = opened(jobs.failing())
    assert tab.inner_text("#verdict strong") == "NOTHING FITS"
    assert "The closest is IPE 120" in tab.inner_text(".alarm")
    assert tab.locator(".badge.fail").count() == 1
    assert "> 1" in tab.inner_text("#checks")


def test_spanish_has_decimal_commas_and_no_english(opened):
    tab = opened(jobs.frame(), "es")
    figures = " ".join(tab.locator(".math, .data, td.n, svg text, figcaption, .verdict").all_text_contents())
    assert re.search(r"\d,\d", figures)
    assert not re.search(r"\d\.\d", figures)
    assert not re.search(r"\b(the|and|of|with|table)\b", tab.inner_text("body"))


def test_a_users_text_stays_text(opened):
    tab = opened(jobs.tripod(jobs.AWKWARD))
    assert tab.locator("script, body b:text('bold')").count() == 0
    assert tab.title() == tab.inner_text("h1") == '"{{ 7*7 }}'
    assert {"=1+1", "<b>bold</b>", "[red]x[/red]"} <= set(tab.locator("svg text").all_text_contents())
    assert not {"\x1b", "\x00", "\u202e"} & set(tab.content())
    assert opened(jobs.truss(jobs.AWKWARD[1:3])).locator("script, body b:text('bold')").count() == 0


def test_a_study_ends_with_its_comparison(opened):
    comparison = sizer.compare(
        {"members": [jobs.beam()], "study": {"vary": {"steel": ["S235", "S355"]}}}, jobs=1, cache=False
    )
    tab = opened(comparison)
    assert chapters_of(tab)[-3:] == ["checks", "comparison", "notation"]
    assert tab.locator("#comparison svg").count() == 1
    assert "steel=S235" in tab.inner_text("#comparison")


def test_a_large_result_is_summarised_with_its_worst_groups():
    result = jobs.many(ROWS + 50)
    html = page(result, Language())
    worst = max(result.groups, key=lambda name: result.groups[name].utilisation)
    assert html.count("<article>") == chapters.GROUPS_WORKED
    assert f"</span> {worst}: " in html
    assert f"The {ROWS} most utilised of {ROWS + 50}" in html
    assert len(html) < 1_000_000


def test_a_member_without_forces_shows_its_resistances():
    html = page(sizer.check({"members": [{"name": "m", "section": "1/2 IPE 200", "length": 2}]}), Language())
    assert "resistance to buckling" in html
    assert "resistance to bending" in html


def test_the_same_result_gives_the_same_file():
    assert page(jobs.frame(), Language()) == page(jobs.frame(), Language())


def test_a_notebook_shows_the_verdict_and_the_bill():
    html = jobs.failing()._repr_html_()
    assert "NOTHING FITS" in html
    assert html.count("<tr>") == 3
    assert "<script" not in jobs.tripod(jobs.AWKWARD[::-1])._repr_html_()

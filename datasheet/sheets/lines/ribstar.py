"""Mitsuboshi Ribstar U: JBT, and the JT and HB sections, which have no ratings."""

from datasheet.catalog.reader import Catalog
from datasheet.engine.summary import Grooves
from datasheet.render.section_drawing import draw_bare_rim, draw_ribbed
from datasheet.sheets.blocks import Block, Note, Picture, Sheet, beside, section
from datasheet.sheets.desk import REMARK, Desk
from datasheet.sheets.lines.common import GROOVE, LENGTH, SECTION, URETHANE, before_use, rating_chart, urethane_safety
from datasheet.sheets.tables import facts, turned
from datasheet.text import Languages, Text

_TITLE = Text("V リブドベルト リブスター U", "Ribstar U ribbed belts")
_RATED = "JBT"
_RIBS_DRAWN = 4


def _desk(catalog: Catalog, lang: Languages) -> Desk:
    return Desk(catalog, lang, ["mitsuboshi-ribstar", URETHANE], ["ribstar_constants", "urethane_constants"])


def sheets(catalog: Catalog, lang: Languages) -> list[Sheet]:
    desk = _desk(catalog, lang)
    names = catalog.column("ribstar_grooves", "profile")
    factors = desk.matrix("ribstar_service_factors", "load motor", "hours_range", "service_factor")
    factors.notes.append(Note(REMARK, desk.text("sheet-note.motors")))
    return [
        desk.sheet(
            "ribstar",
            _TITLE,
            desk.text("sheet-about.summary"),
            section("特長", "Features", desk.prose("sheet-features")),
            section(
                "断面とプーリ溝",
                "Sections and grooves",
                beside(*(_section(catalog, name) for name in names)),
                desk.listing("ribstar_sections"),
                beside(*(_groove(catalog, name) for name in names)),
                desk.listing("ribstar_grooves"),
            ),
            section("長さ", "Lengths", desk.prose("sheet-order"), turned(desk.listing("ribstar_lengths"))),
            section(
                "設計手順",
                "Design steps",
                desk.steps(
                    "sheet-steps",
                    power="P_d = P_t·K_o",
                    pulleys="D = d·n_d / n_D",
                    length=LENGTH,
                    ribs="P_c = P_s·K_θ·K_l; n = P_d / P_c",
                    face="(n − 1)·p + 2f",
                ),
                desk.listing("ribstar_loads", label_text=Text("使用機械", "Machines")),
                factors,
                turned(desk.listing("urethane_arc_factors")),
                turned(desk.listing("ribstar_length_factors")),
                desk.constants("ribstar_constants"),
            ),
            section(
                "伝動容量",
                "Rating",
                desk.matrix("ribstar_ratings", "rpm", "pulley_mm", "power_w"),
                rating_chart(desk, _RATED, list(catalog.rows("ribstar_ratings"))),
                new_page=True,
            ),
            urethane_safety(desk, "tension.mount", "fitting.seated", "fitting.chemicals"),
        )
    ]


def type_sheet(catalog: Catalog, belt: str, lang: Languages) -> Sheet:
    desk = _desk(catalog, lang)
    sizes = "pitch_mm rib_angle_deg rib_height_mm backing_mm thickness_mm"
    grooves = "depth_mm tip_radius_mm root_radius_mm pitch_offset_mm edge_mm"
    columns: list[list[Block]] = [
        [
            _section(catalog, belt),
            facts(desk.listing("ribstar_sections", sizes, catalog.rows("ribstar_sections", profile=belt))),
        ]
    ]
    if rows := catalog.rows("ribstar_grooves", profile=belt):
        columns.append([_groove(catalog, belt), facts(desk.listing("ribstar_grooves", grooves, rows))])
    sections = [section("断面とプーリ溝", "Section and groove", beside(*columns))]
    if belt == _RATED:
        chart = rating_chart(desk, Text(f"{belt} 1 リブ", f"One {belt} rib"), list(catalog.rows("ribstar_ratings")))
        sections.append(section("長さと伝動容量", "Lengths and rating", turned(desk.listing("ribstar_lengths")), chart))
    else:
        sections.append(section("特長", "Features", desk.prose("sheet-features", "sheet-order.others")))
    return desk.page(belt, Text.same(belt), _TITLE, *sections, before_use(desk, "fitting.chemicals"))


def _section(catalog: Catalog, name: str) -> Picture:
    row = catalog.row("ribstar_sections", profile=name)
    pitch = row["pitch_mm"]
    drawing = draw_ribbed(
        _RIBS_DRAWN, pitch, _RIBS_DRAWN * pitch, row["thickness_mm"], row["rib_height_mm"], row["rib_angle_deg"]
    )
    return Picture(drawing, SECTION.fill(name=Text(f"{name} {_RIBS_DRAWN} リブ", f"{name}, {_RIBS_DRAWN} ribs")))


def _groove(catalog: Catalog, name: str) -> Picture:
    row = catalog.row("ribstar_grooves", profile=name)
    rim = Grooves(3, row["pitch_mm"], row["depth_mm"], row["angle_deg"], row["pitch_mm"], row["edge_mm"])
    return Picture(draw_bare_rim(rim), GROOVE.fill(name=name))

"""Mitsuboshi sewing-machine belt MB."""

from datasheet.catalog.reader import Catalog
from datasheet.engine.summary import Grooves
from datasheet.render.section_drawing import draw_bare_rim, draw_vee
from datasheet.sheets.blocks import Picture, Section, Sheet, beside, section
from datasheet.sheets.desk import Desk
from datasheet.sheets.lines.common import GROOVE, LENGTH, SECTION, URETHANE, rating_chart, urethane_safety
from datasheet.sheets.tables import facts, turned
from datasheet.text import Languages, Text

_TITLE = Text("ミシンベルト MB", "MB sewing-machine belts")


def _desk(catalog: Catalog, lang: Languages) -> Desk:
    return Desk(catalog, lang, ["mitsuboshi-mb", URETHANE], ["mb_constants", "urethane_constants"])


def sheets(catalog: Catalog, lang: Languages) -> list[Sheet]:
    desk = _desk(catalog, lang)
    return [
        desk.sheet(
            "mb",
            _TITLE,
            desk.text("sheet-about.summary"),
            section("特長", "Features", desk.prose("sheet-features")),
            *_sizes_and_rating(desk, catalog.column("mb_sections", "profile")[0]),
            section(
                "設計手順",
                "Design steps",
                desk.steps(
                    "sheet-steps",
                    power="P_d = P_t·K_o",
                    pulleys="D = d·n_d / n_D",
                    length=LENGTH,
                    count="P_d ≤ P_s·K_θ",
                ),
                beside(
                    desk.listing(
                        "mb_service_factors", "label_text service_factor", label_text=Text("使用条件", "Duty")
                    ),
                    desk.constants("mb_constants"),
                ),
                turned(desk.listing("mb_arc_factors")),
            ),
            urethane_safety(desk, "tension.mount", "fitting.seated", "fitting.chemicals"),
        )
    ]


def type_sheet(catalog: Catalog, belt: str, lang: Languages) -> Sheet:
    desk = _desk(catalog, lang)
    return desk.page(belt, Text.same(belt), desk.text("sheet-about.summary"), *_sizes_and_rating(desk, belt))


def _sizes_and_rating(desk: Desk, name: str) -> list[Section]:
    catalog = desk.catalog
    belt, groove = catalog.row("mb_sections", profile=name), catalog.rows("mb_grooves")[0]
    vee = draw_vee(belt["top_width_mm"], belt["height_mm"], belt["angle_deg"], angle_stated=True)
    rim = draw_bare_rim(Grooves(1, groove["top_width_mm"], groove["depth_mm"], groove["angle_deg"]))
    data = facts(desk.listing("mb_sections", "top_width_mm height_mm angle_deg min_pulley_mm", [belt]))
    return [
        section(
            "寸法",
            "Sizes",
            beside(
                Picture(vee, SECTION.fill(name=name)), Picture(rim, GROOVE.fill(name=name)), data, weights=(4, 5, 7)
            ),
            desk.listing("mb_grooves"),
            desk.listing("mb_lengths", gather="length_mm"),
        ),
        section(
            "伝動容量",
            "Rating",
            desk.remarked(desk.matrix("mb_ratings", "rpm", "pulley_mm", "power_w")),
            rating_chart(desk, name, list(catalog.rows("mb_ratings"))),
        ),
    ]

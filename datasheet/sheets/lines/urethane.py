"""Polyurethane as a material, sleeve rolls and special-shape belts."""

from datasheet.catalog.reader import Catalog
from datasheet.render.section_drawing import draw_sleeve
from datasheet.sheets.blocks import Picture, Sheet, beside, section
from datasheet.sheets.desk import Desk
from datasheet.sheets.lines.common import SECTION, URETHANE, urethane_safety
from datasheet.text import Languages, Text


def sheets(catalog: Catalog, lang: Languages) -> list[Sheet]:
    desk = Desk(catalog, lang, [URETHANE], ["urethane_constants"])
    roll = catalog.rows("urethane_sleeve_rolls")[0]
    sleeve = Picture(draw_sleeve(roll["shaft_mm"], roll["wall_mm"], roll["width_mm"]), SECTION.fill(name=roll["code"]))
    return [
        desk.sheet(
            "urethane",
            Text("ポリウレタンと応用製品", "Polyurethane, sleeve rolls and special shapes"),
            desk.text("sheet-about.summary"),
            section(
                "材料の性質",
                "The material",
                desk.prose("sheet-features", "fitting.chemicals"),
                desk.listing("urethane_cast_properties", "label_text unit a80 a85 a90"),
                desk.listing("urethane_extruded_properties", "label_text test unit bound value"),
                desk.constants("urethane_constants"),
            ),
            section("特殊形状ベルト", "Special-shape belts", desk.prose("sheet-special")),
            section(
                "スリーブロール",
                "Sleeve rolls",
                desk.prose("sheet-sleeve"),
                beside(sleeve, desk.listing("urethane_sleeve_rolls"), weights=(2, 5)),
                desk.prose("sheet-sleeve-fitting", title=Text("装着", "Fitting"), numbered=True),
            ),
            urethane_safety(desk),
        )
    ]

"""The design report."""

import json
from itertools import groupby

from datasheet.engine.result import Design, plain
from datasheet.jobs.record import FORMAT_KEY, JOB_FORMAT, PDF_ATTACHMENT
from datasheet.render.chart import draw_chart
from datasheet.render.citations import Citations
from datasheet.render.document import Document, render_document, today
from datasheet.render.drive_drawing import draw_drive
from datasheet.render.rim_drawing import draw_rim
from datasheet.text import Languages

# Page one holds every warning, so the drawing gives up height, in mm, as the page fills.
_DRAWING_HEIGHTS = (34, 70)
_PER_MESSAGE, _PER_TABLE_ROW, _ROWS_THAT_FIT = 13, 5.5, 9


def render_report(design: Design, lang: Languages, file_format: str) -> Document:
    summary = design.summary
    flagged = sorted(
        (check for check in design.checks if check.status != "ok"), key=lambda c: c.status != "fail"
    )
    crowding = _PER_MESSAGE * (len(flagged) + bool(design.fix))
    crowding += _PER_TABLE_ROW * max(0, len(design.duty) - _ROWS_THAT_FIT)
    least, most = _DRAWING_HEIGHTS
    context = {
        "design": design,
        "job": design.job,
        "summary": summary,
        "flagged": flagged,
        "crowded": most - crowding < least,
        "cite": Citations(design),
        "sections": [
            (heading, list(steps)) for heading, steps in groupby(design.steps, lambda step: step.heading)
        ],
        "drawing": summary.layout and draw_drive(summary.layout, lang, max(least, most - crowding)),
        "chart": summary.chart and draw_chart(summary.chart, lang),
        "rim": summary.rim and draw_rim(summary.rim, lang),
    }
    job = json.dumps({FORMAT_KEY: JOB_FORMAT, **plain(design.job)}, ensure_ascii=False, indent=2) + "\n"
    date = design.job.get("date") or today()
    return render_document(
        "report/report.html", context, lang, file_format, date, {PDF_ATTACHMENT: job.encode()}
    )

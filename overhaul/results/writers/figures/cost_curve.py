"""The cost for each unit of usage along a plan, with dependent failures and without."""

from overhaul.results.breakdown import Breakdown
from overhaul.results.labels import money_per_usage
from overhaul.results.writers.figures.style import BLUE, NUMBER, RED, Spec, axis_title
from overhaul.translation import tr


def cost_curve_figure(found: Breakdown) -> Spec:
    settings, (whole, alone) = found.problem.settings, found.cost_per_usage.tolist()
    line = {"type": "scatter", "mode": "lines", "x": found.usage.tolist(), "hovertemplate": f"%{{y:{NUMBER}}}"}
    traces = [line | {"y": alone, "name": tr("Without dependent failures"), "line": {"color": BLUE}}]
    if found.damaged.any():
        traces.insert(0, line | {"y": whole, "name": tr("With dependent failures"), "line": {"color": RED}})
    usage = tr("Usage of the whole fleet") if found.problem.units else tr("Usage")
    layout = {
        "title": {"text": tr("The cost so far, for each unit of usage")},
        "height": 320,
        "xaxis": axis_title(f"{usage} ({settings.unit})" if settings.unit else usage),
        "yaxis": axis_title(money_per_usage(settings)) | {"rangemode": "tozero"},
    }
    return {"data": traces, "layout": layout}

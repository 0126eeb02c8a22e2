"""The benchmark's chart: a group of bars a row, a bar a sink, on a logarithmic scale."""

import math
from html import escape

import plan
from report import lines_of, rival_of
from results import Results

WIDTH, LEFT, RIGHT, TOP = 820, 270, 770, 76
BAR, GAP = 11, 10
COLOURS = {"null": "#0b5394", "pipe": "#5fa2dd", "file": "#e69f00"}


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{colour}"/>')


def legend(sinks: list[str]) -> list[str]:
    parts = []
    for n, sink in enumerate(sinks):
        x = LEFT + 125 * n
        parts += [box(x, 38, BAR, BAR, COLOURS[sink]), text(x + 16, 48, f"into {plan.SINKS[sink]}")]
    x = LEFT + 125 * len(sinks)
    return parts + [box(x, 36, 2, BAR + 4, "#c00"), text(x + 8, 48, "target")]


def chart(results: Results) -> str:
    sinks = [sink for sink in plan.SINKS if any(lines_of(results, sink))]
    lines = list(lines_of(results, sinks[0])) if sinks else []
    ratios = {(name, sink): lead.mean if (lead := results.lead(name, sink)) else 1
              for name, _, _ in lines for sink in sinks}
    extremes = [1, 2, *ratios.values(), *(target for _, _, target in lines)]
    low, high = math.floor(math.log2(min(extremes))), math.ceil(math.log2(max(extremes)))
    group = BAR * len(sinks)
    bottom = TOP + len(lines) * (group + GAP)

    def place(ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log2(ratio) - low) / (high - low)

    parts = [box(0, 0, WIDTH, bottom + 30, "#fff"), *legend(sinks),
             text(LEFT, 22, f"vlzcat: times as fast as {rival_of(results)}", 'font-size="16"')]
    for power in range(low, high + 1):
        x = place(2.0 ** power)
        parts += [box(x, TOP - 8, 1, bottom - TOP + 8, "#ddd" if power else "#000"),
                  text(x, bottom + 16, f"{2.0 ** power:g}", 'text-anchor="middle"')]
    for n, (name, title, target) in enumerate(lines):
        top = TOP + n * (group + GAP)
        parts.append(text(LEFT - 10, top + group / 2 + 4, title, 'text-anchor="end"'))
        for m, sink in enumerate(sinks):
            start, end = sorted((place(1), place(ratios[name, sink])))
            parts += [box(start, top + m * BAR, end - start, BAR - 1, COLOURS[sink]),
                      text(max(end, place(target)) + 5, top + m * BAR + 9,
                           f"{ratios[name, sink]:.2f}", 'font-size="10"')]
        parts.append(box(place(target) - 1, top - 2, 2, group + 3, "#c00"))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 30}" '
            'font-family="sans-serif" font-size="12">\n' + "\n".join(parts) + "\n</svg>\n")

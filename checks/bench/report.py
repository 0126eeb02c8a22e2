"""The benchmark's tables, in Markdown that also reads well in a terminal."""

from collections.abc import Iterable, Iterator

import plan
from results import BASELINE, LIBLZMA, OUR_LIBRARY, OURS, Ratio, Results, Timing

Table = list[list[str]]


def lines_of(results: Results, sink: str) -> Iterator[tuple[str, str, float]]:
    """The name, title and target of each row that was measured, with the headline's mean."""
    for row in plan.ROWS:
        if results.find(row.name, sink, OURS):
            yield row.name, row.title, row.target
        if row.name == plan.HEADLINE[-1] and results.speedup("mean", sink, OURS, OURS):
            yield "mean", "geometric mean of those packages", plan.HEADLINE_TARGET


def markdown(title: str, table: Table) -> str:
    if len(table) < 2 or len(table[0]) < 2:
        return ""
    widths = [max(3, *map(len, column)) for column in zip(*table)]
    rule = ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]]
    lines = ["| " + " | ".join([cells[0].ljust(widths[0]), *map(str.rjust, cells[1:], widths[1:])])
             + " |" for cells in [table[0], rule, *table[1:]]]
    return f"### {title}\n\n" + "\n".join(lines) + "\n\n"


def ratio(value: float | None) -> str:
    return f"{value:.2f}" if value else ""


def with_margin(value: Ratio | None) -> str:
    if value is None:
        return ""
    return ratio(value.mean) + ("" if value.margin is None else f" +-{value.margin:.2f}")


def rival_of(results: Results) -> str:
    return ("the faster of " if results.rivals[1:] else "") + " and ".join(results.rivals)


def verdict(holds: bool) -> str:
    return "yes" if holds else "NO"


def against_reference(results: Results, sink: str) -> Table:
    peer = results.reference
    table = [["work", "vlzcat, s", f"{peer}, s", "times as fast", "target", "met", "vlzcat, MiB",
              f"{peer}, MiB", "against"]]
    for name, title, target in lines_of(results, sink):
        pair = [results.find(name, sink, program) for program in (OURS, peer)]
        lead = results.lead(name, sink)
        assert lead
        table.append([title, *(f"{timing.best:.3g}" if timing else "" for timing in pair),
                      with_margin(lead), f"{target:.2f}", verdict(lead.mean >= target),
                      *(f"{timing.peak_mib:.1f}" if timing else "" for timing in pair),
                      next((rival for rival in results.rivals
                            if results.speedup(name, sink, OURS, rival) == lead), "the faster")])
    return table


def side_by_side(results: Results, pairs: dict[str, tuple[str, str]]) -> Table:
    return [["work", *pairs]] + [
        [title, *(with_margin(results.speedup(name, "null", *pair)) for pair in pairs.values())]
        for name, title, _ in lines_of(results, "null")]


def other_targets(results: Results) -> Table:
    table = [["target", "measured", "met"]]
    for peer in results.peers:
        if peer.startswith("xz 5.4") and (mean := results.speedup("mean", "null", OURS, peer)):
            target = plan.HEADLINE_TARGET_XZ_5_4
            table.append([f"one thread: {target} times as fast as {peer}", with_margin(mean),
                          verdict(mean.mean >= target)])
        if peer.startswith("plzip") and (speedup := results.speedup("lz", "null", OURS, peer)):
            table.append([f".lz: faster than {peer}", with_margin(speedup),
                          verdict(speedup.mean > 1)])
    peaks = [timing.peak_mib for timing in results.timings
             if timing.program == OURS and timing.row in plan.HEADLINE]
    if peaks:
        table.append(["one thread: at most the 8 MiB dictionary and 8 MiB more",
                      f"{max(peaks):.1f} MiB", verdict(max(peaks) <= plan.HEADLINE_MEMORY_MIB)])
    for sink, place in plan.SINKS.items():
        ours, theirs = (results.find("linux", sink, name) for name in (OURS, results.reference))
        if ours and theirs:
            table.append([f"Linux tarball into {place}: no more memory than {results.reference}",
                          f"{ours.peak_mib:.1f} of {theirs.peak_mib:.1f} MiB",
                          verdict(ours.peak_kib <= theirs.peak_kib)])
    return table


def scaling(results: Results) -> Table:
    table = [["work", "10 MB, s", "100 MB, s", "growth", "10 MB, MiB", "100 MB, MiB", "growth"]]
    for title, name, threads in plan.SCALING:
        small, large = (results.find(f"{name}-x{n}-T{threads}", "null", OURS) for n in (1, 10))
        if small and large:
            table.append([title, f"{small.best:.3g}", f"{large.best:.3g}",
                          ratio(large.best / small.best), f"{small.peak_mib:.1f}",
                          f"{large.peak_mib:.1f}", ratio(large.peak_kib / small.peak_kib)])
    return table


def against_baseline(results: Results) -> Table:
    table = [["work", "into", "vlzcat, s", "baseline, s", "times as fast", "no slower",
              "vlzcat, MiB", "baseline, MiB", "no larger"]]
    for sink, place in plan.SINKS.items():
        for row in plan.ROWS:
            new, old = (results.find(row.name, sink, name) for name in (OURS, BASELINE))
            if new and old and (speedup := results.speedup(row.name, sink, OURS, BASELINE)):
                allowed_kib = old.peak_kib * plan.BASELINE_NOISE + plan.BASELINE_NOISE_KIB
                table.append([row.title, place, f"{new.best:.3g}", f"{old.best:.3g}",
                              with_margin(speedup),
                              verdict(1 / speedup.mean <= plan.BASELINE_NOISE),
                              f"{new.peak_mib:.1f}", f"{old.peak_mib:.1f}",
                              verdict(new.peak_kib <= allowed_kib)])
    return table


def shapes(results: Results) -> Table:
    table = [["shape", "-T1, s", "default, time", f"at most {plan.DEFAULT_TIME_TARGET}",
              f"-T{plan.MANY_THREADS}, CPU", f"under {plan.MANY_THREADS_CPU_TARGET}"]]
    for name, title in plan.SHAPES.items():
        one, many, default = (results.find(f"{name}-T{threads}", "null", OURS)
                              for threads in plan.SHAPE_THREADS)
        if one and many and default:
            time, cpu = default.best / one.best, min(many.cpu_seconds) / min(one.cpu_seconds)
            table.append([title, f"{one.best:.3g}",
                          f"{time:.3f}", verdict(time <= plan.DEFAULT_TIME_TARGET),
                          ratio(cpu), verdict(cpu < plan.MANY_THREADS_CPU_TARGET)])
    return table


def caller(results: Results) -> Table:
    table = [["input", "CPU, s", "share", f"under {plan.CALLER_SHARE_TARGET:.0%}",
              "workers it can serve"]]
    for name, title in plan.CALLER.items():
        if (timing := results.find(name, "null", OURS)) is None:
            continue
        share = timing.caller_share
        cells = ([f"{share:.1%}", verdict(share < plan.CALLER_SHARE_TARGET),
                  f"{(1 - share) / share:.0f}"] if share else ["unknown", "", ""])
        table.append([title, f"{min(timing.cpu_seconds):.3g}", *cells])
    return table


def library_pairs(results: Results,
                  rows: Iterable[plan.Row]) -> Iterator[tuple[plan.Row, Timing, Timing]]:
    for row in rows:
        ours, theirs = (results.find(row.name, "null", name) for name in (OUR_LIBRARY, LIBLZMA))
        if ours and theirs:
            yield row, ours, theirs


def preloaded(results: Results) -> Table:
    table = [["work", "ours, s", "liblzma, s", "times as fast", f"at least {plan.PRELOADED_TARGET}",
              "ours, MiB", "liblzma, MiB", "allowed, MiB", "within"]]
    for row, ours, theirs in library_pairs(results, (row for _, row in plan.PRELOADED)):
        speedup = theirs.best / ours.best
        allowed = theirs.peak_mib * plan.PRELOADED_MEMORY_FACTOR + plan.PRELOADED_MEMORY_EXTRA_MIB
        table.append([row.title, f"{ours.best:.3g}", f"{theirs.best:.3g}", ratio(speedup),
                      verdict(speedup >= row.target), f"{ours.peak_mib:.1f}",
                      f"{theirs.peak_mib:.1f}", f"{allowed:.1f}",
                      verdict(ours.peak_mib <= allowed)])
    return table


def buffers(results: Results) -> Table:
    return [["input, and each buffer", "ours, s", "liblzma, s", "times as fast", "faster"]] + [
        [row.title, f"{ours.best:.3g}", f"{theirs.best:.3g}", ratio(theirs.best / ours.best),
         verdict(theirs.best / ours.best > row.target)]
        for row, ours, theirs in library_pairs(results, plan.BUFFERS)]


def interfaces(results: Results) -> Table:
    table = [["work", "times as fast", "target", "met"]]
    for row in (each.row for each in plan.INTERFACES):
        if speedup := results.speedup(row.name, "null", OURS, results.reference):
            table.append([row.title, with_margin(speedup), ratio(row.target),
                          verdict(speedup.mean >= row.target)])
    return table


def loading(results: Results) -> Table:
    table = [["program", "with, ms", "without, ms", "cost, ms", f"under {plan.LOADING_TARGET_MS}"]]
    for row, ours, theirs in library_pairs(results, [plan.LOADING]):
        cost = 1000 * (ours.best - theirs.best)
        table.append([row.title, f"{1000 * ours.best:.2f}", f"{1000 * theirs.best:.2f}",
                      f"{cost:.2f}", verdict(cost < plan.LOADING_TARGET_MS)])
    return table


def report(results: Results) -> str:
    text = (f"{results.machine}. Whole processes, in interleaved runs. Seconds are the best run's; "
            "MiB is peak resident memory. A ratio with +- is the geometric mean over the laps, "
            "with its 95% interval.\n\n")
    if not results.reference.startswith("xz 5.8"):
        text += (f"The targets are set against xz 5.8, but this run has {results.reference}: "
                 "give XZ=PATH.\n\n")
    if not results.rivals[1:]:
        text += ("The targets are also set against 7-Zip with its assembly, which this run lacks: "
                 "give SEVENZIP=PATH.\n\n")
    for sink, place in plan.SINKS.items():
        text += markdown(f"Into {place}, against {rival_of(results)}",
                         against_reference(results, sink))
    text += markdown("Times as fast as each peer, into /dev/null",
                     side_by_side(results, {peer: (OURS, peer) for peer in results.peers}))
    text += markdown(f"Other builds: times as fast as {results.reference}, into /dev/null",
                     side_by_side(results, {build: (build, results.reference)
                                            for build in results.builds}))
    text += markdown("Other targets", other_targets(results))
    text += markdown(f"Against the baseline, allowing {plan.BASELINE_NOISE - 1:.0%} for noise",
                     against_baseline(results))
    text += markdown("At ten times the size", scaling(results))
    text += markdown("Shapes of file, as ratios to -T1", shapes(results))
    text += markdown("The calling thread's median share of the CPU time, with -t -T2",
                     caller(results))
    text += markdown(f"Each interface, against {results.reference} or its liblzma",
                     interfaces(results))
    text += markdown("Programs on libvlz-lzma and on the system's liblzma", preloaded(results))
    text += markdown(f"lzma_code on libvlz-lzma and on the liblzma of {results.reference}",
                     buffers(results))
    return text + markdown("Loading libvlz-lzma", loading(results))

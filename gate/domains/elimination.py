"""Lower bounds of linear expressions, by eliminating one symbol at a time.

The widest symbol is replaced by a fact that bounds it, or by its own bound, and so on, shortest
expression first. This is Fourier-Motzkin elimination steered by the goal. It stops after a fixed
number of steps, which weakens the answer and never makes it wrong.
"""

from heapq import heappop, heappush

from gate.domains.linear import Sym, Terms

# The facts that bound a symbol, each with its coefficient: from below at the key `symbol`, and
# from above at `-symbol`.
Index = dict[int, list[tuple[int, "Row"]]]
Row = tuple[Terms, int]  # a `Lin`, or only its parts
Bounds = dict[Sym, tuple[int, int]]
MAX_CHOICES = 12


def lower_bound(
    terms: Terms, index: Index, bounds: Bounds, floor: int, goal: int, budget: int
) -> tuple[int, int]:
    """The best bound above `floor`, else `floor`, and the steps taken. It stops at `goal`."""
    # An entry says `weight * objective >= row + const`, and lists the symbols that are gone.
    queue: list[tuple[int, int, dict[Sym, int], int, int, tuple[Sym, ...]]]
    queue = [(0, 0, dict(terms), 0, 1, ())]
    steps = order = 0
    while queue and steps < budget:
        _, _, row, const, weight, gone = heappop(queue)
        steps += 1
        least, slack, widest, spread, nearest = const, 0, None, 0, 0
        for symbol, c in row.items():
            lo, hi = bounds.get(symbol) or (symbol.lo, symbol.hi)
            low = c * (lo if c > 0 else hi)
            least += low
            if (symbol if c > 0 else -symbol) in index:
                width = abs(c) * (hi - lo)
                slack += width
                if width > spread:
                    widest, spread, nearest = symbol, width, low
        if least > floor * weight:
            floor = -(-least // weight)
            if floor >= goal:
                break
        if widest is None or least + slack <= floor * weight:
            continue
        coefficient = row.pop(widest)
        gone += (widest,)
        for own, (others, offset) in index[widest if coefficient > 0 else -widest][:MAX_CHOICES]:
            if coefficient % own:
                scale, times = abs(own), abs(coefficient)
                rest = {s: c * scale for s, c in row.items()}
            else:
                scale, times, rest = 1, coefficient // own, row.copy()
            for symbol, c in others:
                if symbol in gone:
                    if symbol is not widest:
                        break
                elif total := rest.get(symbol, 0) - c * times:
                    rest[symbol] = total
                else:
                    del rest[symbol]
            else:
                order += 1
                rank = 2 * len(rest) + len(gone)
                heappush(
                    queue, (rank, order, rest, const * scale - offset * times, weight * scale, gone)
                )
        if least + slack - spread > floor * weight:
            heappush(queue, (2 * len(row) + len(gone), -steps, row, const + nearest, weight, gone))
    return floor, steps

"""Lower bounds of linear expressions, by eliminating one symbol at a time.

The widest symbol is replaced by a fact that bounds it, or by its own bound, and so on, shortest
expression first. This is Fourier-Motzkin elimination steered by the goal. It stops after a fixed
number of steps, which weakens the answer and never makes it wrong.
"""

from heapq import heappop, heappush

from gate.domains.linear import Lin, Sym, Terms

Index = dict[tuple[Sym, bool], list[Lin]]  # the facts that bound a symbol from below, or above
Bounds = dict[Sym, tuple[int, int]]


def lower_bound(
    terms: Terms, index: Index, bounds: Bounds, floor: int, goal: int, budget: int
) -> tuple[int, int]:
    """The best bound above `floor`, else `floor`, and the steps taken. It stops at `goal`."""
    # An entry says `weight * objective >= row + const`, and lists the symbols that are gone.
    queue: list[tuple[int, int, dict[Sym, int], int, int, tuple[Sym, ...]]]
    queue = [(0, 0, dict(terms), 0, 1, ())]
    steps = 0
    while queue and steps < budget:
        _, _, row, const, weight, gone = heappop(queue)
        steps += 1
        least = most = const
        widest, spread = None, 0
        for symbol, c in row.items():
            lo, hi = bounds.get(symbol) or (symbol.lo, symbol.hi)
            low, high = (c * lo, c * hi) if c > 0 else (c * hi, c * lo)
            least += low
            if (symbol, c > 0) not in index:
                most += low
                continue
            most += high
            if high - low > spread:
                widest, spread, nearest = symbol, high - low, low
        floor = max(floor, -(-least // weight))
        if floor >= goal:
            break
        if widest is None or most <= floor * weight:
            continue
        coefficient = row.pop(widest)
        gone += (widest,)
        for facts, offset in index[widest, coefficient > 0]:
            own = next(c for s, c in facts if s is widest)
            scale, times = (
                (1, coefficient // own) if not coefficient % own else (abs(own), abs(coefficient))
            )
            rest = row.copy() if scale == 1 else {s: c * scale for s, c in row.items()}
            for symbol, c in facts:
                if symbol is widest:
                    continue
                if symbol in gone:
                    break
                if total := rest.get(symbol, 0) - c * times:
                    rest[symbol] = total
                else:
                    del rest[symbol]
            else:
                order = steps * 256 + len(queue)
                entry = (rest, const * scale - offset * times, weight * scale, gone)
                heappush(queue, (2 * len(rest) + len(gone), order, *entry))
        if most - spread > floor * weight:
            heappush(queue, (2 * len(row) + len(gone), -steps, row, const + nearest, weight, gone))
    return floor, steps

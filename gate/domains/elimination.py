"""Lower bounds of linear expressions, by Fourier-Motzkin elimination with a cap.

Only the facts that can push the expression up take part. Dropping rows at the cap weakens the
answer and never makes it wrong.
"""

from math import gcd

from gate.domains.linear import HUGE, Lin, Sym, Terms

MAX_FACTS = 20
MAX_ROWS = 40

Index = dict[tuple[Sym, bool], list[Lin]]  # the facts that bound a symbol from below, or above
Bounds = dict[Sym, tuple[int, int]]
# `weight * objective + sum(terms) + const >= 0`
_Row = tuple[int, dict[Sym, int], int]


def relevant(terms: Terms, index: Index) -> list[Lin]:
    """The facts that can take part in a lower bound, nearest first."""
    wanted = [(s, c > 0) for s, c in terms]
    seen = set(wanted)
    found: dict[Lin, None] = {}
    for key in wanted:
        for fact in index.get(key, ()):
            if fact in found:
                continue
            found[fact] = None
            if len(found) >= MAX_FACTS:
                return list(found)
            for symbol, coefficient in fact[0]:
                other = (symbol, coefficient < 0)
                if other not in seen and symbol != key[0]:
                    seen.add(other)
                    wanted.append(other)
    return list(found)


def lower_bound(terms: Terms, facts: list[Lin], bounds: Bounds, known: int, goal: int) -> int:
    """A bound of at least `known`. Stops at `goal`; gives HUGE if the facts contradict."""
    rows: list[_Row] = [(1, {s: -c for s, c in terms}, 0)]
    rows += [(0, dict(fact[0]), fact[1]) for fact in facts]
    box = {s: bounds.get(s) or (s.lo, s.hi) for _, row, _ in rows for s in row}
    while rows:
        symbol = _cheapest(rows)
        rows, made = _eliminate(rows, symbol, box[symbol])
        fresh: dict[object, _Row] = {}
        for weight, row, const in made:
            least = most = const
            for s, c in row.items():
                lo, hi = box[s]
                least += c * (lo if c > 0 else hi)
                most += c * (hi if c > 0 else lo)
            if weight:
                known = max(known, -(most // weight))
                if known >= goal:
                    return known
                if -(least // weight) <= known:
                    continue
            elif most < 0:
                return HUGE
            elif least >= 0:
                continue
            step = gcd(weight, *row.values())
            if step > 1:
                weight, const = weight // step, const // step
                row = {s: c // step for s, c in row.items()}
            key = (weight, frozenset(row.items()))
            if key not in fresh or const < fresh[key][2]:
                fresh[key] = (weight, row, const)
        rows += fresh.values()
        if not any(row[0] for row in rows):
            break
        if len(rows) > MAX_ROWS:
            rows = sorted(rows, key=lambda row: len(row[1]))[:MAX_ROWS]
    return known


def _cheapest(rows: list[_Row]) -> Sym:
    uses: dict[Sym, list[int]] = {}
    for _, row, _ in rows:
        for symbol, coefficient in row.items():
            counts = uses.get(symbol)
            if counts is None:
                counts = uses[symbol] = [0, 0]
            counts[coefficient > 0] += 1
    return min(uses, key=lambda s: uses[s][0] * uses[s][1])


def _eliminate(
    rows: list[_Row], symbol: Sym, bounds: tuple[int, int]
) -> tuple[list[_Row], list[_Row]]:
    """The rows without the symbol, and what the others imply without it."""
    kept, made = [], []
    below: list[tuple[int, _Row]] = []
    above: list[tuple[int, _Row]] = []
    for entry in rows:
        weight, row, const = entry
        coefficient = row.pop(symbol, 0)
        if coefficient:
            (below if coefficient > 0 else above).append((abs(coefficient), entry))
            made.append((weight, row, const + coefficient * bounds[coefficient > 0]))
        else:
            kept.append(entry)
    for a, (weight1, row1, const1) in below:
        for b, (weight2, row2, const2) in above:
            row = {s: c * b for s, c in row1.items()}
            for s, c in row2.items():
                if total := row.get(s, 0) + c * a:
                    row[s] = total
                else:
                    del row[s]
            made.append((weight1 * b + weight2 * a, row, const1 * b + const2 * a))
    return kept, made

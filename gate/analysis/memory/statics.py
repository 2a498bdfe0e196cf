"""Objects with one instance in the program: literals, functions and global variables."""

from __future__ import annotations

from gate.analysis import limits
from gate.analysis.run.answers import Answers
from gate.analysis.values import NULL, Content, Fill, Obj, Ptr, Sizing, Storage, Value, Window
from gate.domains import segments
from gate.domains.linear import ZERO, Origin, constant
from gate.domains.segments import Segment
from gate.ir import nodes as ir


class Table:
    """The constant items of an initialiser. The other bytes are zero, or text."""

    def __init__(self, image: ir.Image, size: int, unit: str) -> None:
        self.items, self.texts, self.size, self.unit = dict(image.items), image.texts, size, unit

    def number(self, offset: int, size: int) -> int | None:
        """The integer there, if it is one. Its sign may differ."""
        item = self.items.get(offset)
        if item is not None:
            return item.value if isinstance(item, ir.Const) and item.type.size == size else None
        for start in range(offset - 7, offset + size):
            if start in self.items and start + self.items[start].type.size > offset:
                return None
        for start, text in self.texts:
            if start < offset + size and offset < start + len(text.units) * text.width:
                return text.units[(offset - start) // size] if size == text.width else None
        return 0

    def pointer(self, answers: Answers, offset: int) -> Ptr | None:
        item = self.items.get(offset)
        if item is None:
            return NULL if self.number(offset, answers.platform.pointer) == 0 else None
        value = constant_value(answers, item, self.unit)
        return value if isinstance(value, Ptr) else NULL if value == ZERO else None


def constant_value(answers: Answers, expr: ir.Expr, unit: str) -> Value | None:
    """The value of an item of an initialiser, in the forms that are understood."""
    match expr:
        case ir.Const():
            if expr.type.kind == "pointer":
                return None if expr.value else NULL
            return constant(expr.value)
        case ir.String():
            return Ptr(literal(answers, expr))
        case ir.FunctionRef():
            return Ptr(function(answers, expr.name, unit))
        case ir.Global():
            return Ptr(variable(answers, expr, unit))
        case ir.Cast(operand) | ir.Offset(operand) | ir.Member(operand):
            base = constant_value(answers, operand, unit)
            if not isinstance(base, Ptr) or expr.type.kind != "pointer":
                return None
            if isinstance(expr, ir.Member):
                return member(base, expr)
            if isinstance(expr, ir.Cast):
                return base
            if isinstance(expr.index, ir.Const):
                return base.moved(expr.index.value * expr.scale)
    return None


def member(base: Ptr, expr: ir.Member) -> Ptr:
    offset = base.offset + expr.offset
    if expr.extent is None or base.obj is None:
        return Ptr(base.obj, offset, base.valid, base.window)
    if not offset.terms and offset.const not in base.obj.anchors and expr.type.target != "other":
        base.obj.anchors += (offset.const,)
    window = Window(offset, expr.extent, expr.name, base.window, expr.is_nonstring, expr.nominal)
    return Ptr(base.obj, offset, base.valid, window)


def literal(answers: Answers, text: ir.String) -> Obj:
    key = ("literal", text.units, text.width)
    obj = answers.objects.get(key)
    if obj is None:
        known = tuple(segments.literal(ZERO, (*text.units, 0), text.width))
        size = constant((len(text.units) + 1) * text.width)
        shown = "".join(chr(c) if 32 <= c < 127 else "?" for c in text.units[:24])
        name = f'"{shown}{"..." if len(text.units) > 24 else ""}"'
        content = Content(size, Fill(Origin.LOST, 0), segments=known)
        obj = answers.objects[key] = Obj(Storage.LITERAL, name, content, 0)
        obj.stable = obj.constant = obj.plain = True
        obj.unit = text.width
    return obj


def function(answers: Answers, name: str, unit: str) -> Obj:
    key = ("function", name)
    obj = answers.objects.get(key)
    if obj is None or (
        obj.targets[0][1] != unit and _differs(answers, name, obj.targets[0][1], unit)
    ):
        obj = answers.objects[key] = Obj(
            Storage.FUNCTION, name, Content(None, Fill(Origin.LOST, 0)), 0
        )
        obj.stable = obj.constant = True
        obj.sizing, obj.targets = Sizing.UNKNOWN, ((name, unit),)
    return obj


def _differs(answers: Answers, name: str, first: str, second: str) -> bool:
    one, other = answers.program.function(name, first), answers.program.function(name, second)
    return (one and one.unit) != (other and other.unit)


def variable(answers: Answers, use: ir.Global, unit: str) -> Obj:
    """It has its initial value in `main`, and wherever nothing can change it."""
    name, size, kind = use
    obj = answers.objects.get(("use", name, unit))
    if obj is not None:
        return obj
    declared = size is not None and kind.target in ("other", "text") and not kind.target_const
    declared = declared and not answers.at_start and answers.program.is_shared_state(name, unit)
    definition = None if declared else answers.program.variable(name, unit)
    key = ("variable", name, definition.unit if definition and definition.static else "")
    obj = answers.objects.get(key)
    if obj is None:
        if definition and definition.size is not None:
            # A derived configuration would apply to the defining unit too.
            derived = size is not None and answers.is_derived
            size = size if derived and definition.unit != unit else definition.size
        content = Content(None if size is None else constant(size), Fill(Origin.PARAM, 0))
        obj = answers.objects[key] = Obj(Storage.GLOBAL, name.rpartition(".")[2], content, 0)
        obj.sizing = Sizing.UNKNOWN if size is None else Sizing.EXACT
        obj.declared = use, unit
        if definition and definition.static and size == kind.target_size <= 8:
            obj.source = name, unit
        if not (definition or declared) and size and size == kind.target_size:
            # Nothing defines it, so it may be an address that the linker gives, such as `_end`.
            obj.initial, obj.sizing, obj.trusted = content._replace(size=None), Sizing.UNKNOWN, size
        if definition and definition.image and size is not None and not definition.volatile:
            obj.stable = obj.constant = definition.const or answers.program.is_constant(name, unit)
            if obj.constant or answers.at_start:
                obj.initial = initialised(definition.image, size, definition.unit, 0)
    answers.objects["use", name, unit] = obj
    return obj


def initialised(image: ir.Image, size: int, unit: str, age: int) -> Content:
    """Text and zeros become segments, and other items a table."""
    texts = [(at, text.units, text.width) for at, text in image.texts]
    items = [(at, item) for at, item in image.items if not isinstance(item, ir.Const) or item.value]
    data = {at: e.value & 255 for at, e in items if isinstance(e, ir.Const) and e.type.size == 1}
    if data and len(data) == len(items) and not texts and max(data) < limits.INITIAL_TEXT:
        texts = [(0, tuple([data.get(at, 0) for at in range(max(data) + 1)]), 1)]
    known: list[Segment] = []
    spans = [(at, at + len(units) * width) for at, units, width in texts]
    if not texts or len(data) != len(items):
        spans += [(at, at + item.type.size) for at, item in items]
    if len(texts) <= segments.MAX_SEGMENTS // 2:
        for at, units, width in texts:
            known += segments.literal(constant(at), units, width) if units else ()
    gaps, at = [], 0
    for start, end in (*sorted(spans), (size, size)):
        if start > at:
            gaps.append(segments.zeros(constant(at), constant(start)))
        at = max(at, end)
    known += gaps[-segments.MAX_SEGMENTS // 2 :]
    fill = Fill(Origin.LOST, age, not items and len(texts) < 2, Table(image, size, unit))
    return Content(constant(size), fill, segments=tuple(known))

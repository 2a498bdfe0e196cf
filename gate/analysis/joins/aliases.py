"""One object that stands for several, where a pointer has different targets on different paths."""

from __future__ import annotations

from collections.abc import Iterable

from gate.analysis import limits
from gate.analysis.run.fresh import Fresh
from gate.analysis.values import Content, Obj, Sizing, Storage
from gate.domains.linear import Origin


def standing_for(fresh: Fresh, objects: Iterable[Obj | None]) -> Obj:
    """A new object that is one of these. A write to either side forgets that part of the other."""
    real = list({obj: None for obj in objects if obj is not None})
    first = real[0]
    name = first.name if all(obj.name == first.name for obj in real) else ""
    blank = Content(None, fresh.fill(Origin.LOST))
    obj = Obj(Storage.MERGED, name, blank, fresh.symbols.now(), first.place)
    sizings = {each.sizing for each in real}
    obj.sizing = (
        Sizing.EXACT
        if sizings == {Sizing.EXACT}
        else Sizing.STRING
        if sizings <= {Sizing.EXACT, Sizing.STRING}
        else Sizing.UNKNOWN
    )
    obj.trusted = min(each.trusted or _constant_size(each) for each in real)
    obj.constant, obj.stable = all(o.constant for o in real), all(o.stable for o in real)
    obj.plain, obj.unit = all(o.plain for o in real), max(o.unit for o in real)
    obj.resource = first.resource if all(o.resource == first.resource for o in real) else ""
    obj.anchors = first.anchors
    obj.may_be_literal = any(o.kind == Storage.LITERAL or o.may_be_literal for o in real)
    obj.unset = Origin.LOST if any(o.unset is not None for o in real) else None
    if all(each.targets for each in real):
        obj.targets = tuple({target: None for each in real for target in each.targets})
    link(obj, real)
    return obj


def link(obj: Obj, others: Iterable[Obj]) -> None:
    for other in others:
        for each in (other, *(other.aliases if other.kind == Storage.MERGED else ())):
            if not each.constant and each is not obj and each not in obj.aliases:
                obj.aliases = (*obj.aliases, each)
                if each.kind != Storage.MERGED or each is other:
                    each.aliases = (*each.aliases[-limits.ALIASES :], obj)


def _constant_size(obj: Obj) -> int:
    size = obj.initial.size
    return size.const if size and not size.terms and obj.sizing == Sizing.EXACT else 0


def adapted(obj: Obj, content: Content) -> Content:
    """The merged content, for the object that stands for its sides."""
    shared = any(alias.kind in (Storage.OUTSIDE, Storage.GLOBAL) for alias in obj.aliases)
    size = content.size if obj.is_sized else None
    return content._replace(size=size, escaped=content.escaped or shared)

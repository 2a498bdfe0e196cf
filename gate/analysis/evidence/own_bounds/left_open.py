"""Text that is left in a caller's buffer with no NUL, by a function that means it to have one.

if (n < size) memcpy(out, s, n); else out[size - 1] = 0;     it ends the text only where it is cut
memcpy(out, s, min(strlen(s), size - 1));                    it makes room for the NUL
strncpy(out, s, size);                                       it does not know how long the text is
"""

from __future__ import annotations

from gate.analysis.evidence.margins import least_with_room
from gate.analysis.evidence.suspicion import ERROR, OPEN_ERROR, UNKNOWN, Suspicion, Verdict
from gate.domains.characters import NUL
from gate.domains.linear import Lin, Origin, Role, sources, unwrapped
from gate.domains.segments import Segments


def rank(suspicion: Suspicion) -> Verdict | None:
    """Callers may end the text themselves, or want a field of fixed width, so a cut is theirs."""
    if suspicion.data > UNKNOWN or suspicion.path >= Origin.LOST:
        return None
    if suspicion.fact.terms:
        return OPEN_ERROR if suspicion.depends.has(Role.LENGTH) else None
    content, room = suspicion.obligation.content, suspicion.obligation.room
    assert content is not None and room is not None and suspicion.buffer is not None
    end = next(each.hi for each in content.segments if each.hi in suspicion.buffer.filled_at)
    if least_with_room(suspicion, unwrapped(room - end)) != 1:
        return None
    is_ended_elsewhere = (suspicion.buffer, suspicion.obligation.amount) in suspicion.journal.cut
    return ERROR if is_ended_elsewhere or _is_cut(content.segments, room) else None


def _is_cut(known: Segments, room: Lin) -> bool:
    """It is a piece of a string, whose length was worked out from the size."""
    [text, *others] = known
    is_from_the_size = not set(room.symbols).isdisjoint(sources(text.hi.symbols))
    return is_from_the_size and not (others or text.mask & NUL)

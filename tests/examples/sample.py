"""One of each kind of statement."""
import a.b as c, d
from ...a.b import (c as d, e,)
from . import *
a = (b), [*c, (d,)], e.f, g[1:2, ::3, *h] = () = yield from i
(a.b) @= yield; c: int = *d, e; (f): g;
del a, (b.c, [d[0]]),
assert a, {**b, c: d} or {e for e in f if g if h async for i, in j} or {*k, (l := m)}
global a, b; nonlocal c; pass; break; continue; return; raise a from b
if a := b:
    c
elif d: e
else:
    f
while a: b
else: c
for a, *b in *c, d: e
try:
    a
except b as c: d
except: e
else: f
finally: g
try: a
except* (b, c): d
with a as (b, c), d: e
with (a, b as c.d,): e
with (a, b) as c: d

@a.b(c for c in d)
@e
async def f(a, b=1, /, c: int = 2, *d: *e, f, g=3, **h,) -> i:
    async with a as b:
        async for c in await d: lambda a, /, *, b=1, **c: 0

class A(b, *c, d=1, *e, **f, g=2): ...
match a, *b:
    case -1 + 2j | "a" "b" | None as c if d: pass
    case [a, *_] | (b) | (): pass
    case {1: a, b.c: _, **d}: pass
    case a.B(c, d=e,), *f: pass
print(a if b else c, not d, f"{e}" "f", b"g", sep="")

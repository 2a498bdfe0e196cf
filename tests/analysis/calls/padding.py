"""C text that the tests of calls share."""

HEADERS = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "string", "unistd"))
# Enough statements that no caller runs the body, and that touch nothing of the caller's.
LONG = "int tally = rand();\n" + "".join(
    f"if (tally == {n}) tally = rand(); else putchar({n});\n" for n in range(60)
)

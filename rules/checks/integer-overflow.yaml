summary: Arithmetic can leave the range of its type
cwe: [190, 191]
security-severity: "7.5"
description: |
  A signed result can overflow, or a size or offset can wrap around or be cut short. A
  buffer is then smaller than the code believes, or a check passes that should fail.

  An overflow that reaches no size or offset is a warning at most. Unsigned wrap-around
  and narrowing are reported only where they reach a size or an offset.
fix: |
  Bound the operands before the operation.
faulty: |
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      int width = argc > 1 ? atoi(argv[1]) : 1;

      if (width < 1)
          return 1;
      free(malloc(width * 4));
      return 0;
  }
fixed: |
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      int width = argc > 1 ? atoi(argv[1]) : 1;

      if (width < 1 || width > 65535)
          return 1;
      free(malloc(width * 4));
      return 0;
  }

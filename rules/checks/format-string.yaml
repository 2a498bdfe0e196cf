summary: Input can put a conversion in a format
cwe: [134]
security-severity: "8.8"
description: |
  Text that input chooses is used as the format of a printf or scanf function. With `%s`
  and `%n` it can read and write memory.

  A constant, a number, or text that was checked against a list of allowed characters is
  proved safe.
fix: |
  Pass the text as an argument of a constant format.
faulty: |
  #include <stdio.h>

  int main(int argc, char **argv)
  {
      if (argc > 1)
          printf(argv[1]);
      return 0;
  }
fixed: |
  #include <stdio.h>

  int main(int argc, char **argv)
  {
      if (argc > 1)
          printf("%s", argv[1]);
      return 0;
  }

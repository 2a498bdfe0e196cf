summary: A divisor can be zero
cwe: [369]
security-severity: "5.5"
description: |
  The right operand of an integer `/` or `%` can be zero. On most processors the program
  is killed.
fix: |
  Test the divisor first.
faulty: |
  #include <stdio.h>
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      int columns = argc > 1 ? atoi(argv[1]) : 1;

      if (columns < 0)
          return 1;
      printf("%d\n", 80 / columns);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      int columns = argc > 1 ? atoi(argv[1]) : 1;

      if (columns <= 0)
          return 1;
      printf("%d\n", 80 / columns);
      return 0;
  }

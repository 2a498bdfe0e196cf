summary: A pointer leaves its object, or two objects' pointers are subtracted
cwe: [823, 469]
security-severity: "5.5"
description: |
  C defines pointer arithmetic only within one object and one element past its end. A
  compiler may remove a check that relies on a pointer beyond that, and the distance
  between two objects means nothing.

  A pointer that is formed outside its object and never used is a warning at most.
fix: |
  Subtract only pointers into the same buffer, and compare lengths before you form a
  pointer.
faulty: |
  #include <stdio.h>
  #include <string.h>

  int main(void)
  {
      char line[] = "key=value";
      char copy[] = "key=value";
      char *equals = strchr(copy, '=');

      if (equals == NULL)
          return 1;
      printf("%s: %td\n", line, equals - line);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <string.h>

  int main(void)
  {
      char line[] = "key=value";
      char copy[] = "key=value";
      char *equals = strchr(copy, '=');

      if (equals == NULL)
          return 1;
      printf("%s: %td\n", line, equals - copy);
      return 0;
  }

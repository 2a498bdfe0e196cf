summary: A pointer that can be NULL is used
cwe: [476]
security-severity: "5.5"
description: |
  A pointer that can be NULL is read or written through, or passed to a function that does
  so. The program crashes, or the compiler removes later checks of that pointer.

  An unchecked allocation result is a warning at most. If your allocator never fails, say
  so in a contract.
fix: |
  Test the pointer before its first use.
faulty: |
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>

  int main(void)
  {
      const char *home = getenv("HOME");

      printf("%zu\n", strlen(home));
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>

  int main(void)
  {
      const char *home = getenv("HOME");

      if (home == NULL)
          return 1;
      printf("%zu\n", strlen(home));
      return 0;
  }

summary: What is freed did not come from the allocator
cwe: [590]
security-severity: "7.5"
description: |
  `free` or `realloc` is given a local, a static, a literal, a pointer into the middle
  of a block, or one that was never set. That corrupts the allocator.
fix: |
  Keep the pointer that the allocator returned, and free only that.
faulty: |
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>

  int main(void)
  {
      char *option = strdup("--help");

      if (option == NULL)
          return 1;
      option += 2;
      puts(option);
      free(option);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>

  int main(void)
  {
      char *option = strdup("--help");

      if (option == NULL)
          return 1;
      puts(option + 2);
      free(option);
      return 0;
  }

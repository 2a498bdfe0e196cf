summary: Memory or a resource is used after its release
cwe: [416]
security-severity: "8.8"
description: |
  A block is read or written after `free` or `realloc` released it, or a stream is used
  after it was closed. By then it may belong to something else. The same goes for a local
  after its block or its function has ended.
fix: |
  Finish with the block before you release it, and clear the pointers that outlive it.
faulty: |
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>

  int main(void)
  {
      char *name = strdup("guest");

      if (name == NULL)
          return 1;
      free(name);
      puts(name);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>

  int main(void)
  {
      char *name = strdup("guest");

      if (name == NULL)
          return 1;
      puts(name);
      free(name);
      return 0;
  }

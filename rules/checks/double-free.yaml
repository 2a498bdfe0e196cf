summary: Memory or a resource is released twice
cwe: [415]
security-severity: "8.1"
description: |
  A block is freed, or a stream or descriptor is closed, when it has already been
  released. That corrupts the allocator, or releases something that another part of the
  program now owns.
fix: |
  Give each block one owner that releases it on every path, or set the pointer to NULL
  after `free`.
faulty: |
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      char *buffer = malloc(64);

      if (buffer == NULL)
          return 1;
      if (argc < 2) {
          free(buffer);
      }
      free(buffer);
      return 0;
  }
fixed: |
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      char *buffer = malloc(64);

      if (buffer == NULL)
          return 1;
      if (argc < 2) {
          free(buffer);
          return 1;
      }
      free(buffer);
      return 0;
  }

summary: A buffer with no NUL is used as a string
cwe: [170]
security-severity: "7.5"
description: |
  A function that reads up to a NUL is given a buffer that may hold none, so it runs on
  into the memory that follows.

  `strncpy`, `memcpy`, `read`, `recv` and `readlink` do not always write a NUL, and an
  uninitialised array may hold none.
fix: |
  Leave room for the NUL, and write it yourself.
faulty: |
  #include <stdio.h>
  #include <string.h>

  int main(int argc, char **argv)
  {
      char name[16];

      if (argc < 2)
          return 1;
      strncpy(name, argv[1], sizeof name);
      puts(name);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <string.h>

  int main(int argc, char **argv)
  {
      char name[16];

      if (argc < 2)
          return 1;
      strncpy(name, argv[1], sizeof name - 1);
      name[sizeof name - 1] = '\0';
      puts(name);
      return 0;
  }

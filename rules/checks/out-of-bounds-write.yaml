summary: A write can land outside its buffer
cwe: [787]
security-severity: "8.8"
description: |
  A store, copy or formatted write can reach before the start or past the end of its
  buffer. It corrupts whatever lies there, which can crash the program or let an attacker
  control it.

  An array inside a struct has its own bounds; a trailing flexible array has those of the
  allocation. A size argument larger than its buffer is an error even if the output
  happens to be short. A string literal has no room for any write.
fix: |
  Compare the length, with its final NUL, against the room that is left, or use a function
  that takes the buffer's size.
faulty: |
  #include <stdio.h>
  #include <string.h>

  int main(int argc, char **argv)
  {
      char name[16];

      if (argc < 2 || strlen(argv[1]) > sizeof name)
          return 1;
      strcpy(name, argv[1]);
      puts(name);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <string.h>

  int main(int argc, char **argv)
  {
      char name[16];

      if (argc < 2 || strlen(argv[1]) >= sizeof name)
          return 1;
      strcpy(name, argv[1]);
      puts(name);
      return 0;
  }

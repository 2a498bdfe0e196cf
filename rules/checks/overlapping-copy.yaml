summary: The source and destination of a copy overlap
cwe: [475]
security-severity: "5.5"
description: |
  `memcpy`, `strcpy`, `strcat` and their relatives are undefined when the bytes that they
  read overlap the bytes that they write. The result changes with the library, the
  processor and the length.
fix: |
  Use `memmove`, or copy through a second buffer.
faulty: |
  #include <stdio.h>
  #include <string.h>

  int main(void)
  {
      char path[] = "./notes.txt";

      memcpy(path, path + 2, sizeof path - 2);
      puts(path);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <string.h>

  int main(void)
  {
      char path[] = "./notes.txt";

      memmove(path, path + 2, sizeof path - 2);
      puts(path);
      return 0;
  }

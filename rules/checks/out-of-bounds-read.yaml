summary: A read can come from outside its buffer
cwe: [125]
security-severity: "7.5"
description: |
  A load, comparison or copy can reach before the start or past the end of its buffer. It
  can crash the program or disclose the memory that lies there.

  A cursor that some valid string drives past its own NUL is reported under this rule too.
fix: |
  Check the index or length against both ends of the buffer before the read.
faulty: |
  #include <stdio.h>
  #include <stdlib.h>

  static const int days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

  int main(int argc, char **argv)
  {
      int month = argc > 1 ? atoi(argv[1]) : 0;

      if (month < 0 || month > 12)
          return 1;
      printf("%d\n", days[month]);
      return 0;
  }
fixed: |
  #include <stdio.h>
  #include <stdlib.h>

  static const int days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

  int main(int argc, char **argv)
  {
      int month = argc > 1 ? atoi(argv[1]) : 0;

      if (month < 0 || month >= 12)
          return 1;
      printf("%d\n", days[month]);
      return 0;
  }

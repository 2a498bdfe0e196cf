summary: Input can put shell syntax in a command
cwe: [78]
security-severity: "9.8"
description: |
  Text that input chooses reaches `system`, `popen` or `sh -c`. With `;`, `|` or `$(...)`
  it can run any program.

  A constant, a number, or text that was checked against a list of allowed characters is
  proved safe.
fix: |
  Run the program with `execv` and no shell, or pass on only what you parsed.
faulty: |
  #include <stdio.h>
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      char command[64];

      if (argc < 2)
          return 1;
      snprintf(command, sizeof command, "lpq %s", argv[1]);
      return system(command);
  }
fixed: |
  #include <stdio.h>
  #include <stdlib.h>

  int main(int argc, char **argv)
  {
      char command[64];

      if (argc < 2)
          return 1;
      snprintf(command, sizeof command, "lpq %d", atoi(argv[1]));
      return system(command);
  }

summary: A call or a body breaks a written contract
cwe: [628]
security-severity: "6.5"
description: |
  A call does not meet what the function's contract `requires`, or a function's body does
  not give what its own contract `ensures`. Other code is proved safe on the strength of
  that contract.
fix: |
  Correct the call or the body. If the contract is what is wrong, correct that.
faulty: |
  /*$
   * requires: percent in [0, 100];
   */
  void set_volume(int percent);

  int main(void)
  {
      set_volume(110);
      return 0;
  }
fixed: |
  /*$
   * requires: percent in [0, 100];
   */
  void set_volume(int percent);

  int main(void)
  {
      set_volume(100);
      return 0;
  }

package org.frsim.core.rules;

/** The rules that the CPU, the bus and the register framework check by themselves. */
public enum CoreRule implements Rule {
  DELAY_SLOT("a branch, multi-cycle or undefined instruction in a delay slot"),
  RETI_USER_STACK("RETI while the user stack is selected"),
  NESTED_INTE("INTE inside an INTE or step-trace handler"),
  RESERVED_ADDRESS("an access to reserved I/O or to a hole in the address map"),
  ACCESS_WIDTH("a register accessed at a width that it does not take"),
  PROHIBITED_VALUE("a field set to a prohibited code"),
  RESERVED_BITS("reserved bits written with the wrong value");

  private final String summary;

  CoreRule(String summary) {
    this.summary = summary;
  }

  @Override
  public String summary() {
    return summary;
  }
}

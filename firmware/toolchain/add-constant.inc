  {
    /* Stock GCC always loads the constant into the destination, which destroys the other addend
       when the two are one register.  Then R0, which the compiler keeps for itself, takes it.  */
    static const char *const through_r0[] = {
      "ldi:8\t#%2, r0\n\taddn\tr0, %0",
      "ldi:20\t#%2, r0\n\taddn\tr0, %0",
      "ldi:32\t#%2, r0\n\taddn\tr0, %0"
    };
    static const char *const through_destination[] = {
      "ldi:8\t#%2, %0\n\taddn\t%1, %0",
      "ldi:20\t#%2, %0\n\taddn\t%1, %0",
      "ldi:32\t#%2, %0\n\taddn\t%1, %0"
    };
    if (REGNO (operands[0]) == REGNO (operands[1]))
      return through_r0[which_alternative];
    return through_destination[which_alternative];
  }

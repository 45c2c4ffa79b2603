package org.frsim.images.dwarf;

/** Identifies one compiled source file, whose functions see its static variables first. */
public interface CompilationUnit {}

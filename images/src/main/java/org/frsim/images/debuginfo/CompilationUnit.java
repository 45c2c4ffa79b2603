package org.frsim.images.debuginfo;

/** Identifies one compiled source file, whose functions see its static variables first. */
public interface CompilationUnit {}

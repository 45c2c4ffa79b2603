package org.frsim.core.jit.codegen;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import org.frsim.core.jit.runtime.Region;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * The class around a region's method. The objects that the method uses become static final fields,
 * filled from the hidden class's own data, so HotSpot sees constants and boards share nothing.
 */
final class RegionClass {
  static final String JIT_STATE = "org/frsim/core/jit/runtime/JitState";

  private static final String SUPER = "org/frsim/core/jit/runtime/Region";
  private static final String HANDLES = "java/lang/invoke/MethodHandles";

  private final ClassWriter writer = new ClassWriter(0);
  private final List<Object> constants = new ArrayList<>();
  private final List<String> descriptors = new ArrayList<>();
  private final String name;
  private final MethodVisitor run;

  /** The name holds the entry, for the sake of profilers. */
  RegionClass(int entry) {
    name = RegionCompiler.CLASS_PREFIX.replace('.', '/') + Integer.toHexString(entry);
    writer.visit(V17, ACC_FINAL | ACC_SUPER, name, null, SUPER, null);
    run = writer.visitMethod(ACC_PUBLIC, "run", "(L" + JIT_STATE + ";)I", null, null);
    run.visitCode();
  }

  /** Defines an unused class, to load the classes that defining one needs. */
  static void defineEmpty() {
    RegionClass empty = new RegionClass(Region.NO_ENTRY);
    empty.run.visitLabel(new Label());
    empty.run.visitIntInsn(SIPUSH, Region.LEAVE);
    empty.run.visitInsn(IRETURN);
    empty.run.visitMaxs(1, 2);
    empty.define();
  }

  MethodVisitor method() {
    return run;
  }

  void pushConstant(Object value, String descriptor) {
    int index = 0;
    while (index < constants.size() && constants.get(index) != value) {
      index++;
    }
    if (index == constants.size()) {
      constants.add(value);
      descriptors.add(descriptor);
    }
    run.visitFieldInsn(GETSTATIC, name, "c" + index, descriptor);
  }

  /** The JVM verifies the class like any other, since firmware decides what is in it. */
  Region define() {
    addConstructor();
    addInitialiser();
    Object[] data = new Object[constants.size() + 1];
    constants.toArray(data);
    try {
      MethodHandles.lookup().defineHiddenClassWithClassData(writer.toByteArray(), data, true);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("the JIT cannot define classes in its own package", e);
    }
    return (Region) data[constants.size()];
  }

  private void addConstructor() {
    MethodVisitor init = writer.visitMethod(0, "<init>", "()V", null, null);
    init.visitCode();
    init.visitVarInsn(ALOAD, 0);
    init.visitMethodInsn(INVOKESPECIAL, SUPER, "<init>", "()V", false);
    init.visitInsn(RETURN);
    init.visitMaxs(1, 1);
  }

  /**
   * Writes the static initialiser, which sets the constants. It also creates the one instance and
   * leaves it at the end of the class data, which is quicker than reflection.
   */
  private void addInitialiser() {
    MethodVisitor init = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    init.visitCode();
    init.visitMethodInsn(INVOKESTATIC, HANDLES, "lookup", "()L" + HANDLES + "$Lookup;", false);
    init.visitLdcInsn("_");
    init.visitLdcInsn(Type.getType("[Ljava/lang/Object;"));
    init.visitMethodInsn(
        INVOKESTATIC,
        HANDLES,
        "classData",
        "(L" + HANDLES + "$Lookup;Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;",
        false);
    init.visitTypeInsn(CHECKCAST, "[Ljava/lang/Object;");
    for (int index = 0; index < constants.size(); index++) {
      String descriptor = descriptors.get(index);
      writer.visitField(ACC_PRIVATE | ACC_STATIC | ACC_FINAL, "c" + index, descriptor, null, null);
      init.visitInsn(DUP);
      init.visitIntInsn(SIPUSH, index);
      init.visitInsn(AALOAD);
      init.visitTypeInsn(CHECKCAST, Type.getType(descriptor).getInternalName());
      init.visitFieldInsn(PUTSTATIC, name, "c" + index, descriptor);
    }
    init.visitIntInsn(SIPUSH, constants.size());
    init.visitTypeInsn(NEW, name);
    init.visitInsn(DUP);
    init.visitMethodInsn(INVOKESPECIAL, name, "<init>", "()V", false);
    init.visitInsn(AASTORE);
    init.visitInsn(RETURN);
    init.visitMaxs(4, 0);
  }
}

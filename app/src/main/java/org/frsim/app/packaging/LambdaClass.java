package org.frsim.app.packaging;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * The ordinary class that stands in for one lambda or method reference.
 *
 * @param factory the call site's type: from the captured values to the functional interface
 * @param erased the type of the interface's method
 * @param target the lambda's body, or the method that is referred to
 */
record LambdaClass(String name, Type factory, String method, Type erased, Handle target) {
  static final String FACTORY_METHOD = "create";

  private static final String OBJECT = "java/lang/Object";
  private static final String INSTANCE = "INSTANCE";
  private static final Map<Integer, Integer> CALLS =
      Map.of(
          H_INVOKESTATIC, INVOKESTATIC,
          H_INVOKEVIRTUAL, INVOKEVIRTUAL,
          H_INVOKEINTERFACE, INVOKEINTERFACE,
          H_NEWINVOKESPECIAL, INVOKESPECIAL);

  /** Whether casts are the only conversions needed. Boxing and widening are left to the JVM. */
  boolean needsOnlyCasts() {
    if (!CALLS.containsKey(target.getTag())) {
      return false;
    }
    List<Type> given = givenTypes();
    List<Type> wanted = targetParameters();
    for (int i = 0; i < given.size(); i++) {
      if (!canCast(given.get(i), wanted.get(i))) {
        return false;
      }
    }
    return erased.getReturnType().equals(Type.VOID_TYPE)
        || canCast(targetResult(), erased.getReturnType());
  }

  /** It joins the nest of the lambda's class, so that it may call a private body. */
  byte[] toBytes(String nestHost) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    String[] interfaces = {factory.getReturnType().getInternalName()};
    writer.visit(V17, ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC, name, null, OBJECT, interfaces);
    writer.visitNestHost(nestHost);
    writeConstructor(writer);
    writeFactory(writer);
    writeMethod(writer);
    return writer.toByteArray();
  }

  private void writeConstructor(ClassWriter writer) {
    MethodVisitor code = writer.visitMethod(ACC_PRIVATE, "<init>", constructorType(), null, null);
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    Type[] captured = factory.getArgumentTypes();
    for (int i = 0, local = 1; i < captured.length; local += captured[i++].getSize()) {
      writer.visitField(
          ACC_PRIVATE | ACC_FINAL, "captured" + i, captured[i].getDescriptor(), null, null);
      code.visitVarInsn(ALOAD, 0);
      code.visitVarInsn(captured[i].getOpcode(ILOAD), local);
      code.visitFieldInsn(PUTFIELD, name, "captured" + i, captured[i].getDescriptor());
    }
    finish(code, RETURN);
  }

  /** As in the JVM's own scheme, a lambda that captures nothing has a single instance. */
  private void writeFactory(ClassWriter writer) {
    MethodVisitor code =
        writer.visitMethod(ACC_STATIC, FACTORY_METHOD, factory.getDescriptor(), null, null);
    if (factory.getArgumentTypes().length > 0) {
      construct(code);
    } else {
      String type = factory.getReturnType().getDescriptor();
      writer.visitField(ACC_PRIVATE | ACC_STATIC | ACC_FINAL, INSTANCE, type, null, null);
      MethodVisitor initializer = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
      construct(initializer);
      initializer.visitFieldInsn(PUTSTATIC, name, INSTANCE, type);
      finish(initializer, RETURN);
      code.visitFieldInsn(GETSTATIC, name, INSTANCE, type);
    }
    finish(code, ARETURN);
  }

  private void construct(MethodVisitor code) {
    code.visitTypeInsn(NEW, name);
    code.visitInsn(DUP);
    int local = 0;
    for (Type captured : factory.getArgumentTypes()) {
      code.visitVarInsn(captured.getOpcode(ILOAD), local);
      local += captured.getSize();
    }
    code.visitMethodInsn(INVOKESPECIAL, name, "<init>", constructorType(), false);
  }

  private void writeMethod(ClassWriter writer) {
    MethodVisitor code = writer.visitMethod(ACC_PUBLIC, method, erased.getDescriptor(), null, null);
    if (target.getTag() == H_NEWINVOKESPECIAL) {
      code.visitTypeInsn(NEW, target.getOwner());
      code.visitInsn(DUP);
    }
    List<Type> given = givenTypes();
    List<Type> wanted = targetParameters();
    for (int i = 0, local = 1; i < given.size(); i++) {
      if (i < factory.getArgumentTypes().length) {
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, name, "captured" + i, given.get(i).getDescriptor());
      } else {
        code.visitVarInsn(given.get(i).getOpcode(ILOAD), local);
        local += given.get(i).getSize();
      }
      cast(code, given.get(i), wanted.get(i));
    }
    code.visitMethodInsn(
        CALLS.getOrDefault(target.getTag(), INVOKESTATIC),
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    cast(code, targetResult(), erased.getReturnType());
    finish(code, erased.getReturnType().getOpcode(IRETURN));
  }

  /** The captured values, and then the method's arguments. */
  private List<Type> givenTypes() {
    List<Type> types = new ArrayList<>(List.of(factory.getArgumentTypes()));
    types.addAll(List.of(erased.getArgumentTypes()));
    return types;
  }

  /** With the receiver first, if the target has one. */
  private List<Type> targetParameters() {
    List<Type> types = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    if (target.getTag() == H_INVOKEVIRTUAL || target.getTag() == H_INVOKEINTERFACE) {
      types.add(0, Type.getObjectType(target.getOwner()));
    }
    return types;
  }

  private Type targetResult() {
    return target.getTag() == H_NEWINVOKESPECIAL
        ? Type.getObjectType(target.getOwner())
        : Type.getReturnType(target.getDesc());
  }

  private String constructorType() {
    return Type.getMethodDescriptor(Type.VOID_TYPE, factory.getArgumentTypes());
  }

  private static boolean canCast(Type from, Type to) {
    return from.equals(to) || (isReference(from) && isReference(to));
  }

  private static boolean isReference(Type type) {
    return type.getSort() == Type.OBJECT || type.getSort() == Type.ARRAY;
  }

  private static void cast(MethodVisitor code, Type from, Type to) {
    if (isReference(to) && !to.equals(from) && !to.getInternalName().equals(OBJECT)) {
      code.visitTypeInsn(CHECKCAST, to.getInternalName());
    }
  }

  private static void finish(MethodVisitor code, int returnOpcode) {
    code.visitInsn(returnOpcode);
    code.visitMaxs(0, 0);
  }
}

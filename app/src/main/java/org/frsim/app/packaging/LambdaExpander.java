package org.frsim.app.packaging;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.frsim.support.AtomicFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Replaces the lambdas in the launcher's jars by ordinary classes. Building a chip links about 400
 * lambdas, and the JVM takes several times longer to link one than to load an archived class.
 */
public final class LambdaExpander {
  private static final String SUFFIX = ".class";

  /** The generated classes, by the class that hosts their nest. */
  private final Map<String, List<LambdaClass>> lambdasByHost = new HashMap<>();

  private LambdaExpander() {}

  /** Rewrites each of the named jars in place. */
  public static void main(String[] jars) throws IOException {
    for (String jar : jars) {
      AtomicFile.write(Path.of(jar), zip(expand(unzip(Path.of(jar)))));
    }
  }

  /** Takes and returns the files of a jar by their names. */
  static Map<String, byte[]> expand(Map<String, byte[]> files) {
    LambdaExpander expander = new LambdaExpander();
    Map<String, byte[]> result = new LinkedHashMap<>(files);
    result.replaceAll((name, bytes) -> name.endsWith(SUFFIX) ? expander.rewrite(bytes) : bytes);
    expander.lambdasByHost.forEach(
        (host, lambdas) -> {
          result.computeIfPresent(host + SUFFIX, (name, bytes) -> withMembers(bytes, lambdas));
          lambdas.forEach(lambda -> result.put(lambda.name() + SUFFIX, lambda.toBytes(host)));
        });
    return result;
  }

  private byte[] rewrite(byte[] classFile) {
    ClassReader reader = new ClassReader(classFile);
    ClassWriter writer = new ClassWriter(0);
    reader.accept(new CallSiteRewriter(writer, reader.getClassName()), 0);
    return writer.toByteArray();
  }

  private static byte[] withMembers(byte[] nestHost, List<LambdaClass> lambdas) {
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(nestHost).accept(writer, 0);
    lambdas.forEach(lambda -> writer.visitNestMember(lambda.name()));
    return writer.toByteArray();
  }

  private static Map<String, byte[]> unzip(Path jar) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(jar))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        files.put(entry.getName(), in.readAllBytes());
      }
    }
    return files;
  }

  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream jar = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(jar)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        // A fixed time makes the same classes give the same jar.
        entry.setTime(0);
        out.putNextEntry(entry);
        out.write(file.getValue());
      }
    }
    return jar.toByteArray();
  }

  /** Turns each of a class's lambda call sites into a call of a generated class's factory. */
  private final class CallSiteRewriter extends ClassVisitor {
    private String nestHost;

    CallSiteRewriter(ClassVisitor next, String className) {
      super(Opcodes.ASM9, next);
      nestHost = className;
    }

    @Override
    public void visitNestHost(String host) {
      nestHost = host;
      super.visitNestHost(host);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
      return new MethodVisitor(Opcodes.ASM9, next) {
        @Override
        public void visitInvokeDynamicInsn(
            String method, String factory, Handle bootstrap, Object... arguments) {
          if (!bootstrap.getName().equals("metafactory")
              || !replace(next, method, factory, arguments)) {
            super.visitInvokeDynamicInsn(method, factory, bootstrap, arguments);
          }
        }
      };
    }

    /** The arguments are those of {@link java.lang.invoke.LambdaMetafactory#metafactory}. */
    private boolean replace(MethodVisitor code, String method, String factory, Object[] arguments) {
      List<LambdaClass> nest = lambdasByHost.computeIfAbsent(nestHost, host -> new ArrayList<>());
      LambdaClass lambda =
          new LambdaClass(
              nestHost + "$Lambda" + nest.size(),
              Type.getMethodType(factory),
              method,
              (Type) arguments[0],
              (Handle) arguments[1]);
      if (!lambda.needsOnlyCasts()) {
        return false;
      }
      nest.add(lambda);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, lambda.name(), LambdaClass.FACTORY_METHOD, factory, false);
      return true;
    }
  }
}

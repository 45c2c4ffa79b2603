package org.frsim.app.packaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class LambdaExpanderTest {
  /** Has each kind of lambda that needs no boxing. */
  public static final class Plain implements Supplier<String> {
    private int calls;

    @Override
    public String get() {
      long wide = 1L << (40 + calls);
      double half = 0.5 + calls;
      Supplier<List<String>> constructor = ArrayList::new;
      List<String> log = constructor.get();
      Consumer<String> resultDropped = log::add;
      LongBinaryOperator twoSlots = (a, b) -> wide + (long) (half * a) - b;
      IntSupplier privateMethod = this::count;
      BiFunction<String, String, String> unbound = String::concat;
      resultDropped.accept(unbound.apply("a", "b"));
      resultDropped.accept(Long.toString(twoSlots.applyAsLong(10, 3) - wide));
      resultDropped.accept(Integer.toString(privateMethod.getAsInt()));
      return String.join(" ", log);
    }

    private int count() {
      return ++calls;
    }
  }

  /** Its method reference has to box. */
  public static final class Boxing implements Supplier<String> {
    @Override
    public String get() {
      Function<String, Integer> length = String::length;
      return length.apply("four").toString();
    }
  }

  @Test
  void expandedLambdasGiveTheSameResults() throws Exception {
    Map<String, byte[]> files = expanded();

    assertThat(run(files, Plain.class)).isEqualTo("ab 2 1");
    assertThat(new String(files.get(fileOf(Plain.class)), ISO_8859_1))
        .doesNotContain("LambdaMetafactory");
  }

  @Test
  void aLambdaThatBoxesIsLeftToTheJvm() throws Exception {
    assertThat(run(expanded(), Boxing.class)).isEqualTo("4");
  }

  private static Map<String, byte[]> expanded() throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    for (Class<?> type : LambdaExpanderTest.class.getNestMembers()) {
      try (InputStream in = type.getResourceAsStream("/" + fileOf(type))) {
        files.put(fileOf(type), in.readAllBytes());
      }
    }
    return LambdaExpander.expand(files);
  }

  private static Object run(Map<String, byte[]> files, Class<?> type)
      throws ReflectiveOperationException {
    ClassLoader loader =
        new ClassLoader(null) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = files.get(name.replace('.', '/') + ".class");
            if (bytes == null) {
              throw new ClassNotFoundException(name);
            }
            return defineClass(name, bytes, 0, bytes.length);
          }
        };
    return ((Supplier<?>) loader.loadClass(type.getName()).getConstructor().newInstance()).get();
  }

  private static String fileOf(Class<?> type) {
    return type.getName().replace('.', '/') + ".class";
  }
}

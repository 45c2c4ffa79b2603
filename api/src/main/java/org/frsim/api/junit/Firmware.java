package org.frsim.api.junit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.frsim.api.Board;
import org.frsim.api.BoardBuilder;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test a fresh {@link Board} with this firmware, as a parameter. For any other setting,
 * register a {@link BoardExtension} instead.
 *
 * <pre>
 * &#64;Firmware("build/firmware.elf")
 * class GreetingTest {
 *   &#64;Test
 *   void greets(Board board) {
 *     board.uart(0).expect("Hello");
 *   }
 * }
 * </pre>
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@ExtendWith(AnnotatedBoards.class)
public @interface Firmware {
  /** The images, as for {@link BoardBuilder#image(String)}. */
  String[] value() default {};

  /** As for {@link BoardBuilder#board}; empty for the default. */
  String board() default "";

  /**
   * If not empty, the firmware boots once, until its console says this, and each test starts there.
   */
  String bootUntil() default "";
}

package io.haulbed.orchestrator.api;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives a test a {@link LiveLab} parameter. On a method the lab is that test's own; on a class its
 * tests share one.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(LabExtension.class)
public @interface WithLab {
  /** The scenario file, relative to the working folder. */
  String value();

  /** {@code KEY=VALUE} overrides, as for {@code --set}. */
  String[] set() default {};

  /** Whether the lab is a {@link LabContainer}, which needs Testcontainers in place of root. */
  boolean container() default false;
}

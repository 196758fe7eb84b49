package io.haulbed.orchestrator.api;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Builds the lab of the nearest {@link WithLab} on first use. JUnit closes it when that scope ends.
 */
final class LabExtension implements ParameterResolver {
  @SuppressWarnings("deprecation") // Before 5.13, JUnit closes only values of this type.
  private record Held(LiveLab lab)
      implements ExtensionContext.Store.CloseableResource, AutoCloseable {
    @Override
    public void close() {
      lab.close();
    }
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == LiveLab.class;
  }

  @Override
  public LiveLab resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Optional<WithLab> own =
        context.getElement().map(element -> element.getAnnotation(WithLab.class));
    if (own.isEmpty()) {
      return resolveParameter(parameter, context.getParent().orElseThrow());
    }
    Function<String, Held> build = key -> new Held(up(own.get()));
    return context
        .getStore(ExtensionContext.Namespace.create(LabExtension.class))
        .getOrComputeIfAbsent(context.getUniqueId(), build, Held.class)
        .lab();
  }

  private static LiveLab up(WithLab wanted) {
    Path scenario = Path.of(wanted.value());
    return wanted.container()
        ? LabContainer.up(scenario, wanted.set())
        : Haulbed.installed().up(scenario, wanted.set());
  }
}

package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * What a host runs from a container image.
 *
 * @param command replaces the image's default arguments, unless it is empty
 */
public record Application(String image, List<String> command, Map<String, String> environment) {
  private static final Pattern IMAGE_NAME =
      Pattern.compile("(?!.*(\\.\\.|//))[A-Za-z0-9][A-Za-z0-9_./:@-]{0,399}");

  public static boolean isImageName(String text) {
    return IMAGE_NAME.matcher(text).matches();
  }
}

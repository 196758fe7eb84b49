package io.haulbed.orchestrator.convert;

import java.util.List;

/**
 * A converted file.
 *
 * @param omissions what it lacks; its first comment has the same list
 */
public record Conversion(String text, List<String> omissions) {}

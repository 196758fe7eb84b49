/**
 * Moves networks between Haulbed and other emulators. An importer fills a draft, which is fitted to
 * Haulbed's rules and written as a scenario. Whatever is changed or left out on the way is listed.
 */
@NullMarked
package io.haulbed.orchestrator.convert;

import org.jspecify.annotations.NullMarked;

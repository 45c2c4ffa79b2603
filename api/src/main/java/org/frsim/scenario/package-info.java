/**
 * Scenario files, and the runner behind {@code frsim test}. They are played through the Java API.
 */
@NullMarked
package org.frsim.scenario;

import org.jspecify.annotations.NullMarked;

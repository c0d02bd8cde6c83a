/**
 * Turns tested parts into dies, whatever the format. {@link KeyCompletion} completes each row's key
 * and verdict, {@link ResolvedDies} resolves retests, and {@link StepJoin} joins a die's test
 * steps.
 */
package dev.waferscreen.internal.read.die;

/**
 * What we tell users when something is wrong: refusals, which stop a job, and warnings, which do
 * not.
 */
package dev.waferscreen.internal.message;

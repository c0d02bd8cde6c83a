/** What users are told of problems: refusals, which stop a job, and warnings, which do not. */
package dev.waferscreen.internal.message;

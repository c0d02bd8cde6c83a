/** What a running command needs: Spark, the options as given, and the ways to reach the user. */
package dev.waferscreen.internal.job;

/** What both the readers and the passes need of Spark. It is not part of the supported API. */
package dev.waferscreen.spark;

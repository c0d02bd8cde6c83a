/**
 * Waferscreen's MLlib stages. This package is the supported Java API; every other package may
 * change between releases.
 */
package dev.waferscreen.ml;

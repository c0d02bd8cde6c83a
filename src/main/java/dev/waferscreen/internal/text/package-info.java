/** Names, numbers and JSON as text. */
package dev.waferscreen.internal.text;

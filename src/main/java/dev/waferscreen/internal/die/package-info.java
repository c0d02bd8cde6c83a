/**
 * What a die is: its key, its verdict at the tester, its label, and the subset that it belongs to.
 */
package dev.waferscreen.internal.die;

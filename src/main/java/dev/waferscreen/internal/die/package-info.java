/** What a die is: its key, its verdict at the tester, its label, and its subset. */
package dev.waferscreen.internal.die;

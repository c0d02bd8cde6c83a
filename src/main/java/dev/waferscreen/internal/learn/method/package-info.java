/** What a method of learning must implement, and the tuning of cutoffs that each ends with. */
package dev.waferscreen.internal.learn.method;

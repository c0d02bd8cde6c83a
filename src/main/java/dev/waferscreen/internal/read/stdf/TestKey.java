package dev.waferscreen.internal.read.stdf;

import java.io.Serializable;

/**
 * What identifies a column of results in STDF. The test 9, leak, on the pin D3, run for the second
 * time on a part, is the column {@code 9_leak[D3]#2}.
 *
 * @param pin empty for a PTR
 * @param repeat 1, or more where a part runs the same test again
 */
record TestKey(long number, String name, String pin, int repeat) implements Serializable {
  String column() {
    String column =
        number + (name.isEmpty() ? "" : "_" + name) + (pin.isEmpty() ? "" : "[" + pin + "]");
    return (column + (repeat == 1 ? "" : "#" + repeat))
        .replaceAll("([\\s\\p{Cntrl}\\u00a0]|<>)+", "_");
  }

  TestKey named(String other) {
    return new TestKey(number, other, pin, repeat);
  }

  TestKey with(String otherPin, int otherRepeat) {
    return new TestKey(number, name, otherPin, otherRepeat);
  }
}

package dev.waferscreen.internal.read.csv;

import static dev.waferscreen.internal.read.csv.Datalogs.DIES;
import static dev.waferscreen.internal.read.csv.Datalogs.TABLE;
import static dev.waferscreen.internal.read.csv.Datalogs.read;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** A file that is joined on must have the same columns and units as the first. */
class NoteBlockTest {
  private static final String WITH_SPEC_ROWS =
"""
Test Name,,,idd,vth
Units,,,mA,V
X,Y,HBIN
"""
          + DIES;

  private static void assertRefused(String text) {
    assertThatThrownBy(() -> read(text)).hasMessageContainingAll("lot.csv: row", "other columns");
  }

  @Test
  void aHeaderInAnotherOrderIsRefused() {
    assertRefused(TABLE + TABLE.replace("idd,vth", "vth,idd"));
  }

  @Test
  void aHeaderOfUnknownNamesIsRefused() {
    assertRefused(TABLE + "a,b,c,d,e\n" + DIES);
  }

  @Test
  void otherNamesInASpecRowAreRefused() {
    assertRefused(WITH_SPEC_ROWS + WITH_SPEC_ROWS.replace("idd,vth", "vth,idd"));
  }

  @Test
  void otherUnitsAreRefused() {
    assertRefused(WITH_SPEC_ROWS + WITH_SPEC_ROWS.replace("mA", "uA"));
  }
}

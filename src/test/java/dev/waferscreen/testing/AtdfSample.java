package dev.waferscreen.testing;

/** A lot of one part in ATDF, with one record of each type that is read. */
public final class AtdfSample {
  /** Its FAR says U, so the values are in units with prefixes. */
  public static final String TEXT =
      """
      FAR:A|4|2|U
      MIR:L1|dev|job|node|J971|8:14:59 23-JUL-1992|0:01:40 1-jan-1970|op|P|1|2B|CP1|N
      PMR:3||ch|phy|D3
      WCR:D|R|U|5|.3|.25|1|23|19
      WIR:1|0:03:20 1-JAN-1970||W1
      PIR:1|2
      PTR:7|1|2|12|P||vth|||mV|-1|20
      MPR:9|1|2|1,A,1|1,2,3|F|H|leak||LH|uA||5||||3,4,5
      DTR:a note
      PRR:1|2|13|2|F|5|17|-2|7|C|Y|644
      WRR:1||1|W01
      TSR:||7|vth|P|413|92|3
      HBR:||1|1346|P|PASSED
      SBR:1|2|74|14|F|SHORT
      MRR:12:17:12 23-JUL-1992
      """;

  private AtdfSample() {}
}

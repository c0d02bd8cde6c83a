package dev.waferscreen.internal.message;

import dev.waferscreen.internal.text.Names;

/** The settings that refusals name, and that exist both as an option and as a Param. */
public enum Setting implements Wording {
  BAD_SHARE("badShare"),
  BATCH("batchSize"),
  BINS("bins"),
  BUDGET("budget"),
  CICS("cics"),
  COMPONENTS("components"),
  DIGITS("digits"),
  FEATURES("inputCols"),
  INDICATOR("indicator"),
  MAX_CICS("maxCics"),
  MAX_GOOD_SHARE("maxGoodShare"),
  MAX_TESTS("maxTests"),
  METHOD("method"),
  MIN_BATCH_LABELS("minBatchLabels"),
  MIN_DEFECTIVE_SHARE("minDefectiveShare"),
  OBJECTIVE("objective"),
  POOLING("pooling"),
  RANK_BY("rankBy"),
  RULES("rules"),
  SCALE("scale"),
  SCALE_BY("scaleBy"),
  SCALE_WITHIN("scaleWithin"),
  SIGMAS("sigmas"),
  SPLIT_COLUMN("splitCol"),
  TOLERANCE("tolerance"),
  TOP("top"),
  TRAIN_DEFECTIVE("trainDefective"),
  TRAIN_GOOD("trainGood"),
  TRAIN_PATTERNS("trainPatterns"),
  USE_PLACES("usePlaces"),
  WAFER_COLUMN("waferCol"),
  WINDOW("window"),
  X_COLUMN("xCol"),
  Y_COLUMN("yCol");

  private final String param;

  Setting(String param) {
    this.param = param;
  }

  @Override
  public String forCommand() {
    return "--" + Names.word(this);
  }

  @Override
  public String forStage() {
    return param;
  }
}

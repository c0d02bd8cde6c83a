package dev.waferscreen.internal.metrics;

import java.io.Serializable;

/**
 * A confusion matrix, in which defective is the positive class: {@code fn} counts escapes, and
 * {@code fp} overkill. A ratio is NaN for 0/0, and infinite for x/0.
 */
public record Confusion(long tp, long fp, long tn, long fn) implements Serializable {
  public static final Confusion EMPTY = new Confusion(0, 0, 0, 0);

  public Confusion plus(Confusion other) {
    return new Confusion(tp + other.tp, fp + other.fp, tn + other.tn, fn + other.fn);
  }

  /** The outcome if this many more dies of each class were flagged, or fewer where negative. */
  public Confusion flagging(long defective, long good) {
    return new Confusion(tp + defective, fp + good, tn - good, fn - defective);
  }

  /** Every count times a factor, rounded towards zero. */
  public Confusion times(double factor) {
    return new Confusion(
        (long) (factor * tp), (long) (factor * fp), (long) (factor * tn), (long) (factor * fn));
  }

  public long defective() {
    return tp + fn;
  }

  public long good() {
    return fp + tn;
  }

  public long dies() {
    return defective() + good();
  }

  /** Cohen's kappa. It is one division of whole numbers, so that equal kappas compare as equal. */
  public double kappa() {
    double beyondChance = (double) tp * tn - (double) fp * fn;
    return 2 * beyondChance / ((double) (tp + fp) * good() + (double) (tn + fn) * defective());
  }

  public double accuracy() {
    return (double) (tp + tn) / dies();
  }

  /** The share of the defective dies that is caught. */
  public double tpRate() {
    return (double) tp / defective();
  }

  public double tnRate() {
    return (double) tn / good();
  }

  public double fpPerDefective() {
    return (double) fp / defective();
  }

  public double fnPerGood() {
    return (double) fn / good();
  }

  public double tpPerFp() {
    return (double) tp / fp;
  }

  public double tnPerFn() {
    return (double) tn / fn;
  }

  /** The share of the good dies that is scrapped. */
  public double yieldLoss() {
    return (double) fp / good();
  }

  /** Defective parts per million: the escapes among a million dies that are not flagged. */
  public double dppm() {
    return 1e6 * fn / (tn + fn);
  }

  /** The defective dies that are caught, or -1 if more than this share of the good ones is lost. */
  public double caughtWithin(double yieldLoss) {
    return yieldLoss() > yieldLoss ? -1 : (double) tp;
  }

  public long errors() {
    return fp + fn;
  }
}

package dev.waferscreen.internal.learn.paper;

import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.Ranking;
import dev.waferscreen.internal.text.Names;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways to choose Cics from the ranking: the paper's AutoCics and FindCics, or by name. */
public sealed interface CicSelection {

  /** At least one Cic, or an error that says what to relax. */
  List<Cic> select(Ranking ranking);

  /** Refuses what can be told from the names of the tests alone. */
  default void check(List<String> tests) {}

  /** The way that the given options ask for; AutoCics where none is given. */
  static CicSelection of(
      @Nullable Integer top,
      List<String> named,
      @Nullable Double minDefectiveShare,
      @Nullable Double maxGoodShare) {
    boolean byShares = minDefectiveShare != null || maxGoodShare != null;
    if (Stream.of(top != null, !named.isEmpty(), byShares).filter(given -> given).count() > 1) {
      throw Refusal.of(
          "Cannot choose Cics in two ways at once: give only one of %s, %s, and the shares"
              + " %s and %s.",
          Setting.TOP, Setting.CICS, Setting.MIN_DEFECTIVE_SHARE, Setting.MAX_GOOD_SHARE);
    }
    if (byShares) {
      return new FindCics(
          Objects.requireNonNullElse(minDefectiveShare, FindCics.MIN_DEFECTIVE_SHARE),
          Objects.requireNonNullElse(maxGoodShare, FindCics.MAX_GOOD_SHARE));
    }
    return named.isEmpty() ? new AutoCics(top) : new NamedCics(named);
  }

  private static List<Cic> candidates(Ranking ranking) {
    if (ranking.entries().isEmpty()) {
      Ranking.Skipped first = ranking.skipped().get(0);
      throw Refusal.of(
          "Cannot find a Cic: every test is skipped, such as '%s' (%s). Offer other tests"
              + " with %s, or more dies with %s.",
          first.test(), first.reason(), Setting.FEATURES, Setting.TRAIN_DEFECTIVE);
    }
    return ranking.cics();
  }

  /** Algorithm 7: the top of the ranking; without a number, a tenth of the tests offered. */
  record AutoCics(@Nullable Integer top) implements CicSelection {
    public AutoCics {
      if (top != null) {
        Refusal.requireRange(Setting.TOP, top, 1, SizeLimits.TESTS);
      }
    }

    @Override
    public void check(List<String> tests) {
      if (top != null && top > tests.size()) {
        throw Refusal.of(
            "Cannot use %s %s: there are only %s tests.", Setting.TOP, top, tests.size());
      }
    }

    @Override
    public List<Cic> select(Ranking ranking) {
      int wanted = top != null ? top : (ranking.tests() + 9) / 10;
      return candidates(ranking).stream().limit(wanted).toList();
    }
  }

  /** Algorithm 2: each Cic with over b+ of the defective and under b- of the good training dies. */
  record FindCics(double minDefectiveShare, double maxGoodShare) implements CicSelection {
    /** The defaults, for when only one share is given, are those of the paper's first run. */
    static final double MIN_DEFECTIVE_SHARE = 0.3;

    static final double MAX_GOOD_SHARE = 0.01;

    public FindCics {
      if (!(minDefectiveShare >= 0 && minDefectiveShare < 1)) {
        throw Refusal.of(
            "Cannot use %s %s: it must be at least 0 and below 1.",
            Setting.MIN_DEFECTIVE_SHARE, minDefectiveShare);
      }
      if (!(maxGoodShare > 0 && maxGoodShare <= 1)) {
        throw Refusal.of(
            "Cannot use %s %s: it must be above 0 and at most 1.",
            Setting.MAX_GOOD_SHARE, maxGoodShare);
      }
    }

    @Override
    public List<Cic> select(Ranking ranking) {
      List<Cic> found =
          candidates(ranking).stream()
              .filter(cic -> ranking.defectiveShare(cic) > minDefectiveShare)
              .filter(cic -> ranking.goodShare(cic) < maxGoodShare)
              .toList();
      if (found.isEmpty()) {
        throw nearestMiss(ranking);
      }
      return found;
    }

    private Refusal nearestMiss(Ranking ranking) {
      ToDoubleFunction<Cic> miss =
          cic ->
              Math.max(0, minDefectiveShare - ranking.defectiveShare(cic))
                  + Math.max(0, ranking.goodShare(cic) - maxGoodShare);
      Cic nearest = Collections.min(ranking.cics(), Comparator.comparingDouble(miss));
      Wording lower =
          Wording.of(
              "lower %s from %s (or use fewer %s)",
              Setting.MIN_DEFECTIVE_SHARE, minDefectiveShare, Setting.BINS);
      Wording raise = Wording.of("raise %s from %s", Setting.MAX_GOOD_SHARE, maxGoodShare);
      boolean tooFewDefective = ranking.defectiveShare(nearest) <= minDefectiveShare;
      boolean tooManyGood = ranking.goodShare(nearest) >= maxGoodShare;
      Wording advice =
          tooFewDefective && tooManyGood
              ? Wording.of("%s and %s", lower, raise)
              : tooFewDefective ? lower : raise;
      return Refusal.of(
          "Cannot find a Cic: the nearest miss is '%s', whose fullest bin holds %.4f of the"
              + " defective and %.4f of the good training dies. To admit it, %s.",
          nearest.first().test(),
          ranking.defectiveShare(nearest),
          ranking.goodShare(nearest),
          advice);
    }
  }

  /** The tests that the user names, in that order, each with its learned interval. */
  record NamedCics(List<String> names) implements CicSelection {
    @Override
    public void check(List<String> tests) {
      names.forEach(name -> find(name, tests));
    }

    private static String find(String name, Collection<String> tests) {
      return Choices.find(Wording.of("the %s test", Setting.CICS), name, tests);
    }

    @Override
    public List<Cic> select(Ranking ranking) {
      Map<String, Cic> cics = new LinkedHashMap<>();
      ranking.cics().forEach(cic -> cics.put(cic.first().test(), cic));
      for (Ranking.Skipped skipped : ranking.skipped()) {
        if (Names.find(skipped.test(), names).isPresent()) {
          throw Refusal.of(
              "Cannot use '%s' as a Cic: %s. Take it out of %s.",
              skipped.test(), skipped.reason(), Setting.CICS);
        }
      }
      return names.stream()
          .map(name -> find(name, cics.keySet()))
          .distinct()
          .map(cics::get)
          .toList();
    }
  }
}

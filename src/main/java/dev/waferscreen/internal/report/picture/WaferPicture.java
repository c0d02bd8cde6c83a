package dev.waferscreen.internal.report.picture;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.numeric.Counters;
import dev.waferscreen.internal.text.Json;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** What the page shows of one wafer: its map, its scores by class, and the cutoffs of its dies. */
public final class WaferPicture implements Serializable {

  private static final int BINS = 40;

  private final DieGrid grid = new DieGrid();

  /** By score, the dies without a label, the good and the defective ones. */
  private final TreeMap<Double, long[]> scores = new TreeMap<>();

  private final TreeSet<Double> cutoffs = new TreeSet<>();

  public DieGrid grid() {
    return grid;
  }

  void add(double score, int label, double cutoff) {
    diesAt(scores, score)[label - Label.UNKNOWN]++;
    cutoffs.add(cutoff);
  }

  private static <K> long[] diesAt(Map<K, long[]> counts, K key) {
    return counts.computeIfAbsent(key, unused -> new long[3]);
  }

  void merge(WaferPicture other) {
    grid.merge(other.grid);
    other.scores.forEach((score, dies) -> Counters.add(diesAt(scores, score), dies));
    cutoffs.addAll(other.cutoffs);
  }

  /** The lowest and the highest cutoff of its dies, which differ if batches are not wafers. */
  public double[] cutoffs() {
    return cutoffs.isEmpty()
        ? new double[0]
        : DoubleStream.of(cutoffs.first(), cutoffs.last()).distinct().toArray();
  }

  /**
   * A histogram of the scores, with an edge at the cutoff. Each bin is its lower end and its dies
   * by class. With {@code whole} scores, the bins have a whole width.
   */
  public ObjectNode distribution(boolean whole) {
    ObjectNode node = Json.object();
    ArrayNode bins = node.putArray("bins");
    if (scores.isEmpty()) {
      return node;
    }
    double origin = Double.isFinite(cutoffs.first()) ? cutoffs.first() : scores.firstKey();
    double span = Math.max(origin, scores.lastKey()) - Math.min(origin, scores.firstKey());
    double width = span == 0 ? 1 : whole ? Math.ceil(span / BINS) : span / BINS;
    TreeMap<Long, long[]> counted = new TreeMap<>();
    scores.forEach(
        (score, dies) ->
            Counters.add(diesAt(counted, (long) Math.floor((score - origin) / width)), dies));
    counted.forEach(
        (bin, dies) -> LongStream.of(dies).forEach(bins.addArray().add(origin + bin * width)::add));
    return node.put("width", width);
  }
}

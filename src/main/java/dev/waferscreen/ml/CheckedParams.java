package dev.waferscreen.ml;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.split.SampleSize;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** Params that refuse a wrong value when it is set, by the same checks as the commands' options. */
final class CheckedParams {
  /** Throws an {@link InputException} for a wrong value. */
  interface Check<T> extends Consumer<T>, Serializable {}

  private CheckedParams() {}

  static IntParam range(Params stage, String name, String doc, int min, int max) {
    return whole(stage, name, doc, value -> InputException.requireRange(name, value, min, max));
  }

  static LongParam count(Params stage, String name, String doc) {
    return new LongParam(stage, name, doc) {
      @Override
      public void validate(Object value) {
        InputException.requireRange(name, ((Number) value).longValue(), 0, Long.MAX_VALUE);
      }
    };
  }

  static DoubleParam real(Params stage, String name, String doc, Check<Double> check) {
    return new DoubleParam(stage, name, doc) {
      @Override
      public void validate(Object value) {
        StageCalls.check(() -> check.accept(((Number) value).doubleValue()));
      }
    };
  }

  static IntParam whole(Params stage, String name, String doc, Check<Integer> check) {
    return new IntParam(stage, name, doc) {
      @Override
      public void validate(Object value) {
        StageCalls.check(() -> check.accept(((Number) value).intValue()));
      }
    };
  }

  static StringArrayParam texts(Params stage, String name, String doc, Check<String[]> check) {
    return new StringArrayParam(stage, name, doc) {
      @Override
      public void validate(String[] value) {
        StageCalls.check(() -> check.accept(value));
      }
    };
  }

  static Param<String> text(Params stage, String name, String doc, Check<String> check) {
    return new Param<>(stage, name, doc) {
      @Override
      public void validate(String value) {
        StageCalls.check(() -> check.accept(String.valueOf(value)));
      }
    };
  }

  static <E extends Enum<E>> Param<String> choice(
      Params stage, String name, String doc, Class<E> choices) {
    return text(stage, name, doc, value -> Choices.parse(name, value, choices));
  }

  static Param<String> size(Params stage, String name, String doc) {
    return text(stage, name, doc, value -> SampleSize.parse(Wording.of(name), value));
  }
}

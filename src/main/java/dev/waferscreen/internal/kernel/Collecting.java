package dev.waferscreen.internal.kernel;

/** The aggregate behind {@link PassData#collect}. Only the task that fills it needs {@code add}. */
final class Collecting<I, S> implements Aggregate<I, Collecting<I, S>> {
  final S state;
  private final transient PassData.Step<S, I> add;
  private final PassData.Step<S, S> merge;

  Collecting(S state, PassData.Step<S, I> add, PassData.Step<S, S> merge) {
    this.state = state;
    this.add = add;
    this.merge = merge;
  }

  @Override
  public void add(I input) {
    add.accept(state, input);
  }

  @Override
  public Collecting<I, S> merge(Collecting<I, S> other) {
    merge.accept(state, other.state);
    return this;
  }
}

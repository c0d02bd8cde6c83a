package dev.waferscreen.internal.kernel;

import dev.waferscreen.internal.die.Subset;

/** The base of a block that has the dies of another, but computes its own values. */
public abstract class BlockView implements Block {
  private final Block source;

  protected BlockView(Block source) {
    this.source = source;
  }

  protected final Block source() {
    return source;
  }

  protected int sourceIndex(int die) {
    return die;
  }

  @Override
  public int size() {
    return source.size();
  }

  @Override
  public int label(int die) {
    return source.label(sourceIndex(die));
  }

  @Override
  public Subset subset(int die) {
    return source.subset(sourceIndex(die));
  }

  @Override
  public long number(int die) {
    return source.number(sourceIndex(die));
  }

  @Override
  public String key(int die) {
    return source.key(sourceIndex(die));
  }
}

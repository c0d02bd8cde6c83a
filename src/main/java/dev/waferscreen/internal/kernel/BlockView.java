package dev.waferscreen.internal.kernel;

import dev.waferscreen.internal.die.Subset;

/** A block with the dies of another, and values of its own. */
public abstract class BlockView implements Block {
  private final Block source;

  protected BlockView(Block source) {
    this.source = source;
  }

  protected final Block source() {
    return source;
  }

  /** Where the source has a die. */
  protected int place(int die) {
    return die;
  }

  @Override
  public int size() {
    return source.size();
  }

  @Override
  public int label(int die) {
    return source.label(place(die));
  }

  @Override
  public Subset subset(int die) {
    return source.subset(place(die));
  }

  @Override
  public long number(int die) {
    return source.number(place(die));
  }

  @Override
  public String key(int die) {
    return source.key(place(die));
  }
}

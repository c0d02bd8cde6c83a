package dev.waferscreen.internal.engine.pass;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/**
 * Carries a value through a shuffle, a broadcast or a task result by Java serialization, whatever
 * {@code spark.serializer} says. Spark's Kryo cannot write records or immutable lists.
 */
public final class JavaSerialized<T> implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1L;

  private T value;

  public JavaSerialized(T value) {
    this.value = value;
  }

  public T get() {
    return value;
  }

  @Override
  public void write(Kryo kryo, Output output) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    output.writeInt(bytes.size());
    output.writeBytes(bytes.toByteArray());
  }

  // The bytes are those that write() made elsewhere in the same application.
  @SuppressWarnings({"unchecked", "BanSerializableRead"})
  @Override
  public void read(Kryo kryo, Input input) {
    byte[] bytes = input.readBytes(input.readInt());
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      value = (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}

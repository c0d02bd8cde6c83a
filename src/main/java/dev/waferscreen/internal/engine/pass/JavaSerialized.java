package dev.waferscreen.internal.engine.pass;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Carries a value through a shuffle, a broadcast or a task result by Java serialization, whatever
 * {@code spark.serializer} says. Spark's Kryo cannot write records or immutable lists.
 */
public final class JavaSerialized<T> implements Serializable, KryoSerializable {

  private T value;

  public JavaSerialized(T value) {
    this.value = value;
  }

  public T get() {
    return value;
  }

  @Override
  public void write(Kryo kryo, Output output) {
    byte[] bytes = SerializationUtils.serialize((Serializable) value);
    output.writeInt(bytes.length);
    output.writeBytes(bytes);
  }

  // The bytes are those that write() made elsewhere in the same application. SerializationUtils
  // cannot read them, since it would look for our classes in Spark's class loader.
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

package dev.waferscreen.released;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.waferscreen.cli.Main;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.export.PortableModel;
import dev.waferscreen.io.Lots;
import dev.waferscreen.testing.Released;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
  private final Released api = new Released("api.txt");

  /** The public types of {@code dev.waferscreen.ml} that are supported. */
  static List<Class<?>> mlTypes() {
    return new ClassFileImporter()
        .importPath("target/classes/dev/waferscreen/ml").stream()
            .filter(type -> type.getPackageName().equals("dev.waferscreen.ml"))
            .<Class<?>>map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .sorted(Comparator.comparing(Class::getName))
            .toList();
  }

  @Test
  void everyTypeKeepsItsSupertypesAndMembers() throws IOException, NoSuchMethodException {
    mlTypes().forEach(this::describe);
    List.of(Lots.class, PortableModel.class, InputException.class).forEach(this::describe);
    api.promise(
        Main.class.getName()
            + ": "
            + new Signatures(Main.class).of(Main.class.getMethod("main", String[].class)));

    api.check();
  }

  private void describe(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return;
    }
    Signatures signatures = new Signatures(type);
    String owner = type.getSimpleName() + ": ";
    api.promise(signatures.declaration(type));
    signatures.supertypes.forEach(
        (parent, name) -> note(owner + "is a " + name, isPromised(parent, type)));
    Stream.concat(
            Stream.of(type.getConstructors()).map(signatures::of),
            Stream.of(type.getFields()).map(signatures::of))
        .sorted()
        .forEach(member -> api.promise(owner + member));
    Stream.of(type.getMethods())
        .sorted(Comparator.comparing(Method::getName).thenComparing(Method::toString))
        .forEach(
            method ->
                note(
                    owner + signatures.of(method),
                    isOurs(method.getDeclaringClass()) && !method.isSynthetic()));
  }

  /** The supertypes that our code names. What Spark has above them is Spark's to change. */
  private static boolean isPromised(Class<?> parent, Class<?> type) {
    if (isOurs(parent)) {
      return Modifier.isPublic(parent.getModifiers()) && !parent.getName().contains(".internal.");
    }
    return !parent.equals(Object.class)
        && (parent.equals(type.getSuperclass()) || List.of(type.getInterfaces()).contains(parent));
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("dev.waferscreen.");
  }

  private void note(String fact, boolean promised) {
    if (promised) {
      api.promise(fact);
    } else {
      api.accept(fact);
    }
  }
}

package dev.waferscreen.ml;

import dev.waferscreen.internal.store.ModelFiles;
import dev.waferscreen.internal.text.Json;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** Writes the Python package's Params from those of the stages, with a class for each Java type. */
final class PythonParams {
  private static final String HEAD =
      """
      \"""The stages' Params. PythonParamsTest writes this file from the Java ones: do not edit it.\"""

      # ruff: noqa: E501, RUF012
      # fmt: off
      from __future__ import annotations

      from typing import TYPE_CHECKING, TypedDict

      from pyspark.ml.param import Param, Params, TypeConverters

      if TYPE_CHECKING:
          from typing_extensions import Self
      """;

  /** A Python type, and PySpark's converter to it. */
  private record Kind(String type, String converter) {}

  private static final Map<Class<?>, Kind> KINDS =
      Map.of(
          Param.class, new Kind("str", "toString"),
          IntParam.class, new Kind("int", "toInt"),
          LongParam.class, new Kind("int", "toInt"),
          DoubleParam.class, new Kind("float", "toFloat"),
          BooleanParam.class, new Kind("bool", "toBoolean"),
          StringArrayParam.class, new Kind("list[str]", "toListString"));

  private final Set<Class<?>> written = new HashSet<>();
  private final StringBuilder text = new StringBuilder(HEAD);

  private PythonParams() {}

  static String of(List<Class<?>> stages) throws ReflectiveOperationException {
    PythonParams python = new PythonParams();
    // A model cannot be made by itself, and has only Params that an estimator has too.
    for (Class<?> type : stages.stream().filter(each -> !isModel(each)).toList()) {
      python.write(type, (Params) type.getConstructor().newInstance());
    }
    for (Class<?> type : stages.stream().filter(PythonParams::isModel).toList()) {
      python.write(type, null);
    }
    return python.text.toString();
  }

  private static boolean isModel(Class<?> type) {
    return Model.class.isAssignableFrom(type);
  }

  private void write(Class<?> type, Params stage) {
    if (!written.add(type)) {
      return;
    }
    List<Class<?>> bases =
        Stream.of(type.getInterfaces())
            .filter(each -> each.getPackage().equals(type.getPackage()))
            .toList();
    bases.forEach(base -> write(base, stage));
    List<String> members = new ArrayList<>();
    for (Method accessor :
        accessors(type).filter(each -> each.getDeclaringClass() == type).toList()) {
      String name = accessor.getName();
      Kind kind = KINDS.get(accessor.getReturnType());
      members.add(
          """
              %1$s: Param[%2$s] = Param(Params._dummy(), "%1$s", %3$s, TypeConverters.%4$s)

              def get%5$s(self) -> %2$s:
                  return self.getOrDefault(self.%1$s)

              def set%5$s(self, value: %2$s) -> Self:
                  return self._set(%1$s=value)
          """
              .formatted(
                  name,
                  kind.type,
                  Json.NODES.textNode(stage.getParam(name).doc()),
                  kind.converter,
                  StringUtils.capitalize(name)));
    }
    boolean constructible = !type.isInterface() && !isModel(type);
    if (constructible) {
      members.add(0, "    _defaults = {\n" + defaults(stage) + "    }\n");
    }
    String parents = bases.stream().map(PythonParams::name).collect(Collectors.joining(", "));
    add(name(type), parents.isEmpty() ? "Params" : parents, String.join("\n", members));
    if (constructible) {
      add(type.getSimpleName() + "Keywords", "TypedDict, total=False", keywords(type));
    }
  }

  private static String keywords(Class<?> type) {
    return accessors(type)
        .map(each -> "    %s: %s\n".formatted(each.getName(), KINDS.get(each.getReturnType()).type))
        .collect(Collectors.joining());
  }

  private static Stream<Method> accessors(Class<?> type) {
    return Stream.of(type.getMethods())
        .filter(each -> each.getParameterCount() == 0)
        .filter(each -> Param.class.isAssignableFrom(each.getReturnType()))
        .sorted(Comparator.comparing(Method::getName));
  }

  /** JSON's texts, numbers and lists are Python's too. */
  private static String defaults(Params stage) {
    return ModelFiles.defaults(stage).properties().stream()
        .map(
            each ->
                "        \"%s\": %s,\n"
                    .formatted(
                        each.getKey(),
                        each.getValue().isBoolean()
                            ? StringUtils.capitalize(each.getValue().asText())
                            : each.getValue()))
        .collect(Collectors.joining());
  }

  private void add(String name, String parents, String body) {
    text.append(
        "\n\nclass %s(%s):\n%s".formatted(name, parents, body.isEmpty() ? "    pass\n" : body));
  }

  private static String name(Class<?> type) {
    return type.getSimpleName().replaceFirst("Params$", "") + "Params";
  }
}

"""The stages' base classes, which work in classic sessions and through Spark Connect."""

from __future__ import annotations

import json
import sys
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast

from pyspark.ml.param import Param, Params
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams, JavaTransformer
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote
from waferscreen import _connect
from waferscreen._jvm import java_class

if TYPE_CHECKING:
    from typing_extensions import Self

PACKAGE = "dev.waferscreen.ml"


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        return java_class(f"ml.{clazz._java_name}")


class Stage(JavaParams, JavaMLWritable, JavaMLReadable[Any]):
    """A stage that takes its defaults from its JVM class, and loads through that class."""

    _java_name: ClassVar[str]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.__module__ == "waferscreen._stages":
            cls._java_name = cls.__name__
            # Spark Connect takes the module and the class for the name of the JVM's class.
            cls.__module__ = PACKAGE

    def _start(self, keywords: Any) -> None:
        unknown = sorted(name for name in keywords if not self.hasParam(name))
        if unknown:
            raise TypeError(f"Cannot set {unknown[0]}: {self._java_name} has no such Param.")
        if is_remote():
            _connect.require_spark_4()
            self._java_obj = f"{PACKAGE}.{self._java_name}"
            self._setDefault(**cast(Any, self)._defaults)
        else:
            self._java_obj = java_class(f"ml.{self._java_name}")(self.uid)
            self._transfer_params_from_java()
        self._set(**keywords)

    def _set(self, **kwargs: Any) -> Self:
        for name, value in list(kwargs.items()):
            param = self.getParam(name)
            if value is None or self._java_obj is None:
                continue
            if not is_remote():
                # The JVM's Param refuses a wrong value now, where PySpark would wait for fit().
                self._make_java_param_pair(param, param.typeConverter(value))
            elif param.typeConverter(value) == []:
                self._leave_empty(param)
                del kwargs[name]
        return super()._set(**kwargs)

    def set(self, param: Param[Any], value: Any) -> None:
        self._shouldOwn(param)
        self._set(**{param.name: value})

    def _leave_empty(self, param: Param[Any]) -> None:
        """Spark Connect cannot send an empty list, so it must be the server's default."""
        if not (self.hasDefault(param) or isinstance(self, Model)):
            raise ValueError(f"Cannot use an empty {param.name} through Spark Connect.")
        if self.isSet(param):
            self.clear(param)

    def _setDefault(self, **kwargs: Any) -> Self:
        # PySpark would keep the default of a list as a Java array.
        plain = {
            name: list(value) if hasattr(value, "__len__") and not isinstance(value, str) else value
            for name, value in kwargs.items()
        }
        return super()._setDefault(**plain)

    def clear(self, param: Param[Any]) -> None:
        if is_remote():
            # PySpark's own method does nothing there.
            Params.clear(self, param)
        else:
            super().clear(param)

    @classmethod
    def read(cls) -> JavaMLReader[Self]:
        if is_remote():
            _connect.require_spark_4()
            return super().read()
        return _Reader(cls)

    @classmethod
    def load(cls, path: str) -> Self:
        with _connect.needing_the_jar():
            return cls.read().load(path)


class Transformer(Stage, JavaTransformer):
    def _transform(self, dataset: DataFrame) -> DataFrame:
        result = super()._transform(dataset)
        return _connect.analyzed(result) if is_remote() else result


class Model(Transformer, JavaModel):
    @classmethod
    def _of(cls, java_model: Any) -> Self:
        return cls(java_model) if is_remote() else cast("Self", Stage._from_java(java_model))

    def __del__(self, exiting: Any = sys.is_finalizing) -> None:
        # PySpark would start a thread to tell the server, and at exit that waits forever.
        if not exiting():
            super().__del__()

    def _after_remote_fit(self) -> None:
        pass

    def _ask(self, question: str) -> DataFrame:
        return self._transform(_connect.question(question))

    def _texts(self, question: str) -> list[str]:
        return [row[0] for row in self._ask(question).collect()]

    def clear(self, param: Param[Any]) -> None:
        if is_remote():
            raise NotImplementedError(
                f"Cannot clear {param.name} of a model through Spark Connect, whose server keeps"
                " the value. Set it instead."
            )
        super().clear(param)

    @classmethod
    def load(cls, path: str) -> Self:
        model = super().load(path)
        if is_remote():
            # The server sends only the Params that were set.
            model._setDefault(**json.loads(model._texts("defaults")[0]))
        return model


M = TypeVar("M", bound=Model)


class Estimator(Stage, JavaEstimator[M]):
    def _fit(self, dataset: DataFrame) -> M:
        with _connect.needing_the_jar():
            model = super()._fit(dataset)
        if is_remote():
            model._after_remote_fit()
        return model

import os

os.environ.update(
    SPARK_LOCAL_IP="127.0.0.1",
    SPARK_LOCAL_HOSTNAME="localhost",
    JDK_JAVA_OPTIONS="-XX:TieredStopAtLevel=1",
)
os.environ.pop("SPARK_HOME", None)

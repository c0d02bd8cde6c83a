#!/usr/bin/env bash
# yarn.sh run hdfs:///lots --out hdfs:///results/week51
# Needs SPARK_HOME and HADOOP_CONF_DIR. Written from Spark's documentation, and not run on YARN.
set -euo pipefail
here=$(dirname "$0")

exec "$here/waferscreen" --master yarn --deploy-mode cluster \
  --properties-file "$here/../conf/spark-defaults.conf" --conf spark.yarn.maxAppAttempts=1 \
  --num-executors 8 --executor-cores 4 --executor-memory 8g "$@"

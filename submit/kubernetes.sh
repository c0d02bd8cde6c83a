#!/usr/bin/env bash
# kubernetes.sh k8s://https://HOST:6443 IMAGE run s3a://fab/lots --out s3a://fab/results/week51
# Needs SPARK_HOME, and a Spark image with the jar at /opt/waferscreen.jar and hadoop-aws for s3a.
# Written from Spark's documentation, and not run on Kubernetes.
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" --master "$1" --deploy-mode cluster \
  --properties-file "$(dirname "$0")/../conf/spark-defaults.conf" \
  --conf "spark.kubernetes.container.image=$2" \
  --conf spark.kubernetes.authenticate.driver.serviceAccountName=spark \
  --conf spark.executor.instances=8 --conf spark.executor.cores=4 --conf spark.executor.memory=8g \
  --class dev.waferscreen.cli.Main local:///opt/waferscreen.jar "${@:3}"

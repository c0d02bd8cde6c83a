#!/usr/bin/env bash
# yarn.sh run hdfs:///lots --out hdfs:///results/week51
# Needs SPARK_HOME and HADOOP_CONF_DIR. Every path must be one that the cluster reaches.
# It prints the application's id and waits. If the command does not succeed, it prints why and exits
# with 1. Ending the script does not end the application: `yarn application -kill ID` does.
set -euo pipefail
here=$(dirname "$0")

# A second attempt would only repeat a refusal, or refuse the result that the first has written.
exec "$here/waferscreen" --master yarn --deploy-mode cluster --suggest spark.yarn.maxAppAttempts=1 \
  ${WAFERSCREEN_LOG:+--suggest "spark.yarn.appMasterEnv.WAFERSCREEN_LOG=$WAFERSCREEN_LOG"} \
  --suggest spark.executor.instances=8 --suggest spark.executor.cores=4 --suggest spark.executor.memory=8g "$@"

# Sourced by the scripts beside it. Gives them $scratch, install_spark and submit.
module=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jars=("$module"/target/infill-spark-*-all.jar)
if [[ ! -f ${jars[0]} || ! -d $module/target/test-classes ]]; then
  echo 'error: run "mvn -Pspark -pl spark -am -DskipTests package" first' >&2
  exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export SPARK_HOME=$scratch/spark SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=localhost

# Lays out the least that Spark's workers take for an installation. The arguments go to Maven.
install_spark() {
  mkdir -p "$SPARK_HOME"/{conf,jars}
  mvn --batch-mode --quiet -f "$module/cluster/pom.xml" dependency:build-classpath \
    -DincludeScope=runtime -Dmdep.outputFile="$scratch/classpath" "$@" >&2
  tr : '\0' <"$scratch/classpath" | xargs -0 ln -sf -t "$SPARK_HOME/jars"
  local core=("$SPARK_HOME"/jars/spark-core_*)
  export SPARK_SCALA_VERSION=${core[0]##*_}
  SPARK_SCALA_VERSION=${SPARK_SCALA_VERSION%%-*}
  cp "$module/src/test/resources/log4j2.properties" "$SPARK_HOME/conf"
  touch "$SPARK_HOME/RELEASE"
  jar --create --file "$scratch/job.jar" -C "$module/target/test-classes" io
}

# Runs a job on loopback, in executor processes of one core and 2 GiB each.
# usage: submit EXECUTORS CLASS [ARGUMENT...]
submit() {
  local command
  cd "$SPARK_HOME"
  # As spark-submit does: the launcher prints the driver's command, after a line that ends in NUL.
  mapfile -d '' command < <(
    java -cp 'jars/*' org.apache.spark.launcher.Main org.apache.spark.deploy.SparkSubmit \
      --master "local-cluster[$1,1,2048]" --executor-memory 2g --jars "${jars[0]}" \
      --conf spark.ui.enabled=false --conf spark.sql.shuffle.partitions=2 \
      --conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max="$1" \
      --conf spark.driver.bindAddress=127.0.0.1 --conf spark.local.dir="$scratch/local" \
      --class "io.infill.spark.cluster.$2" "$scratch/job.jar" "${@:3}" |
      tail -n +2
  )
  "${command[@]}"
}

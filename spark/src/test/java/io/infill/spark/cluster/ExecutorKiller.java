package io.infill.spark.cluster;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;

/** Kills the first executor that has stored a folder's data, as it is about to store its schema. */
final class ExecutorKiller extends SparkListener {
  private static final Pattern SCHEMA = Pattern.compile("PUT .*/(part-.*-(\\d+))/\\d+\\.schema");

  private final Map<Long, CompletableFuture<String>> executorOfTask = new ConcurrentHashMap<>();
  private final AtomicReference<String> halfWritten = new AtomicReference<>();
  private final AtomicInteger lostTasks = new AtomicInteger();

  private CompletableFuture<String> executorOf(long task) {
    return executorOfTask.computeIfAbsent(task, unused -> new CompletableFuture<>());
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart start) {
    executorOf(start.taskInfo().taskId()).complete(start.taskInfo().executorId());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    if (end.reason() instanceof ExecutorLostFailure) {
      lostTasks.incrementAndGet();
    }
  }

  void beforeRequest(String request) {
    Matcher schema = SCHEMA.matcher(request);
    if (schema.matches() && halfWritten.compareAndSet(null, schema.group(1))) {
      String executor =
          executorOf(Long.parseLong(schema.group(2))).orTimeout(1, TimeUnit.MINUTES).join();
      // The workers live in this process, so the executors are its children.
      ProcessHandle.current()
          .children()
          .filter(child -> isExecutor(child, executor))
          .forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static boolean isExecutor(ProcessHandle process, String id) {
    List<String> arguments = List.of(process.info().arguments().orElse(new String[0]));
    return Collections.indexOfSubList(arguments, List.of("--executor-id", id)) >= 0;
  }

  /** Returns the folder that the killed executor was writing. */
  String requireKill() {
    if (lostTasks.get() == 0) {
      throw new AssertionError("No task was lost with its executor");
    }
    return halfWritten.get();
  }
}

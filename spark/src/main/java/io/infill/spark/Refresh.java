package io.infill.spark;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.ExperimentalMethods;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.command.RefreshTableCommand;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.collection.JavaConverters;
import scala.collection.Seq;
import scala.runtime.BoxedUnit;

/**
 * Makes REFRESH TABLE load a view's folders again. Spark tells a data source nothing of that
 * statement, so this is a rule of the session's optimizer, which sees it and changes no plan.
 */
final class Refresh extends Rule<LogicalPlan> {
  private Refresh() {}

  /** Adds the rule to a session that lacks it. */
  @SuppressWarnings("deprecation") // Scala 2.12 has no other converters.
  static void watch(SparkSession session) {
    ExperimentalMethods hooks = session.experimental();
    try {
      // The type of the sequence differs between the Scalas of Spark 3.5 and 4.
      Method getter = ExperimentalMethods.class.getMethod("extraOptimizations");
      synchronized (hooks) {
        List<Object> rules =
            new ArrayList<>(JavaConverters.seqAsJavaList((Seq<?>) getter.invoke(hooks)));
        if (rules.stream().noneMatch(Refresh.class::isInstance)) {
          rules.add(new Refresh());
          ExperimentalMethods.class
              .getMethod("extraOptimizations_$eq", getter.getReturnType())
              .invoke(hooks, JavaConverters.asScalaBuffer(rules).toList());
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of Spark takes no rule for its optimizer", e);
    }
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (plan instanceof RefreshTableCommand command) {
      SparkSession.active()
          .table(command.tableIdent().quotedString())
          .queryExecution()
          .analyzed()
          .foreach(Refresh::reload);
    }
    return plan;
  }

  private static BoxedUnit reload(LogicalPlan step) {
    if (step instanceof DataSourceV2Relation read && read.table() instanceof LoadedTable table) {
      table.reload();
    }
    return BoxedUnit.UNIT;
  }
}

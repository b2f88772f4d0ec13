/** The logical plan: what a query asks for, whoever asked. See {@link io.infill.fill.plan.Plan}. */
package io.infill.fill.plan;

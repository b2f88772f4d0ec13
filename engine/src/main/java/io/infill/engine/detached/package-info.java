/**
 * Reads and writes folders from afar, with no lock, log or rename. This is Spark's one door into
 * the engine, and no public API.
 *
 * <p>A driver reads a {@link io.infill.engine.detached.FolderImage} and sends each task a {@link
 * io.infill.engine.detached.FolderExcerpt} of it, which opens as a database. A task makes a new
 * folder with a {@link io.infill.engine.detached.FolderWriter}. All reach their files through an
 * {@link io.infill.engine.detached.ObjectStore}.
 */
package io.infill.engine.detached;

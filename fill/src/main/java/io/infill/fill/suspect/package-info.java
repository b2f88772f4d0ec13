/** The tests that find bad readings: a sensor that sticks, and one that spikes. */
package io.infill.fill.suspect;

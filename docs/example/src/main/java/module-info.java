module example {
  requires io.infill.sql;
}

module example {
  requires io.infill.sql;

  // Infill calls the constructors of this package's records.
  opens example to
      io.infill.fill;
}

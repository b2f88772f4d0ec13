"""Writes this folder's files with pyarrow and DuckDB, and has both read what Infill exports.

usage: python check.py [INFILL]    INFILL is the command, such as bin/infill
"""
import subprocess
import sys
import tempfile
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent
START = datetime(2024, 1, 13)
TABLE = pa.table({
    "time": pa.array([START + timedelta(microseconds=n) for n in (0, 1_000_000, 2_000_001)], pa.timestamp("us", "UTC")),
    "big": [2**53 + 1, None, -1],
    "count": pa.array([4_000_000_000, 0, None], pa.uint32()),
    "day": [date(2024, 2, 29), None, None],
    "inner": [{"x": 1.234}, None, {"x": 2.0}],
    "level": pa.array([0.1, None, -2.5], pa.float32()),
    "list": [[1, 2], [], None],
    "note": ['é,"x"', "", None],
    "on": [True, None, False],
    "price": pa.array([Decimal("12.345"), Decimal("-0.001"), None], pa.decimal128(9, 3)),
    "raw": [b"\xca\xfe", None, None],
    "temp": [0.1 + 0.2, -9999.0, 1e-300],
})


def write_fixtures() -> None:
    for name, options in {
        "snappy": {"write_page_checksum": True},
        "zstd-v2": {"compression": "zstd", "data_page_version": "2.0", "row_group_size": 2},
        "gzip-int96": {"compression": "gzip", "use_deprecated_int96_timestamps": True},
        "lz4-plain": {"compression": "lz4", "use_dictionary": False},
        "brotli": {"compression": "brotli"},
    }.items():
        pq.write_table(TABLE, HERE / f"pyarrow-{name}.parquet", store_schema=False, write_statistics=False, **options)
    duckdb.register("readings", TABLE)
    duckdb.sql(f"copy readings to '{HERE}/duckdb.parquet'")
    duckdb.sql(f"copy readings to '{HERE}/duckdb-v2.parquet' (parquet_version v2, compression zstd)")


def check_export(infill: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        data, out = ["--data", f"{folder}/db"], f"{folder}/out.parquet"
        subprocess.run([infill, "import", *data, "--device=root.d", "--keep=all", HERE / "duckdb.parquet"], check=True)
        subprocess.run([infill, "export", *data, "--query", "select * from root.d", out], check=True)
        for read in pq.read_table(out), duckdb.sql(f"from '{out}'").to_arrow_table():
            assert read["Time"].cast(pa.int64()).to_pylist() == TABLE["time"].cast(pa.int64()).to_pylist()
            for name in "big", "count", "day", "level", "note", "on", "raw", "temp":
                assert read[f"root.d.{name}"].to_pylist() == TABLE[name].to_pylist(), name
    print(f"pyarrow {pa.__version__} and DuckDB {duckdb.__version__} read the export")


if __name__ == "__main__":
    check_export(sys.argv[1]) if len(sys.argv) > 1 else write_fixtures()

"""Needs pyspark, pyarrow and Java."""

import os
import sys

import pytest
from pyspark.sql import SparkSession

from iso2022.spark import MailDataSource


@pytest.fixture(scope="module")
def spark():
    os.environ.update(PYSPARK_PYTHON=sys.executable, SPARK_LOCAL_IP="127.0.0.1")
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
    session = builder.config("spark.driver.host", "127.0.0.1").getOrCreate()
    session.dataSource.register(MailDataSource)
    yield session
    session.stop()


def load(spark, path, **options):
    return spark.read.format("iso2022-mail").options(**options).load(path)


def rows(frame):
    return [row.asDict(recursive=True) for row in frame.collect()]


@pytest.mark.parametrize(("split_size", "partitions"), [("128m", 1), ("100k", 4), ("33333", 12)])
def test_rows_equal_the_commands(spark, archive, command_rows, split_size, partitions):
    frame = load(spark, str(archive), split_size=split_size)
    assert frame.rdd.getNumPartitions() >= partitions
    assert rows(frame) == command_rows(archive)


def test_every_split_size_gives_each_message_once(spark, archive, command_rows):
    """Runs the reader without the scheduler, which would take minutes over these partitions."""
    path, schema = str(archive / "small.mbox"), load(spark, str(archive)).schema
    expected = command_rows(path)
    for size in range(1, os.path.getsize(path) + 2):
        reader = MailDataSource({"path": path, "split_size": str(size)}).reader(schema)
        batches = (batch for part in reader.partitions() for batch in reader.read(part))
        assert [row for batch in batches for row in batch.to_pylist()] == expected, size


def test_patterns_several_paths_and_options(spark, archive, command_rows, tmp_path):
    (tmp_path / "a.eml").write_bytes(b"Subject: \xc6\xfc\n\n$B$3$s$K$A$O(B\n")
    paths = [f"file://{archive}/small.mbox", f"{tmp_path}/*.eml"]
    frame = load(spark, paths, label="latin1", repair=True)
    files = archive / "small.mbox", tmp_path / "a.eml"
    assert rows(frame) == command_rows("-f", "latin1", "--repair", *files)


def test_an_empty_directory_has_no_rows(spark, tmp_path):
    assert rows(load(spark, str(tmp_path))) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "name the mail"),
        ({"path": "/no/such/file"}, "/no/such/file"),
        ({"path": "s3://bucket/mail"}, "mounted"),
        ({"path": ".", "split_size": "0"}, "split_size"),
        ({"path": ".", "label": "nonsense"}, "unknown label"),
        ({"path": ".", "repair": "maybe"}, "true or false"),
    ],
)
def test_wrong_options_are_named(options, message):
    with pytest.raises((ValueError, LookupError, OSError), match=message):
        MailDataSource(options).reader(None).partitions()

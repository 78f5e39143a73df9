"""The two stores behind one face, so that a test can run against both."""

import contextlib
import sqlite3

from tests.support.postgres import run_sql


class SqliteStore:
    def __init__(self, folder):
        self.folder = folder
        self.flags = ["--data", folder]

    def sql(self, statement):
        """The first value of the answer, as text."""
        with contextlib.closing(sqlite3.connect(self.folder / "kith.db", timeout=60)) as database:
            with database:
                row = database.execute(statement).fetchone()
        return str(row[0]) if row else ""

    def literal(self, data):
        return f"x'{data.hex()}'"

    def set_version(self, version):
        self.sql(f"PRAGMA user_version = {version}")

    def snapshot(self):
        return {file.name: file.read_bytes() for file in self.folder.iterdir()}


class PostgresStore:
    def __init__(self, postgres, lease="10m"):
        self.url = postgres.create_database()
        self.flags = ["--database", self.url, "--lease", lease]

    def sql(self, statement):
        return run_sql(self.url, statement)

    def literal(self, data):
        return f"'\\x{data.hex()}'"

    def set_version(self, version):
        self.sql(f"UPDATE schema_version SET version = {version}")

    def snapshot(self):
        """A row that is written gets a new xmin."""
        return self.sql("SELECT xmin, * FROM jobs; SELECT xmin, * FROM schema_version")

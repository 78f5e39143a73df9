"""Workbooks, NumPy arrays, packed files and forms give the result of the clean file."""

import bz2
import gzip
import io
import pickle

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

from tests.input.forms import CLEAN, MIXED, form, reasons_of, saved, unzipped, warnings_of, zipped

CSV = CLEAN.to_csv(index=False).encode()


def npy(array):
    return saved(lambda file: np.save(file, array))


def xlsx(table, **options):
    return saved(lambda file: table.to_excel(file, engine="openpyxl", **options))


def several_sheets(file):
    with pd.ExcelWriter(file, engine="openpyxl") as book:
        pd.DataFrame({"Read me": ["Version", 2]}).to_excel(book, sheet_name="Notes", index=False)
        CLEAN.head(9).to_excel(book, sheet_name="Old", index=False)
        CLEAN.to_excel(book, sheet_name="Data", index=False, startrow=3, startcol=1)
        book.sheets["Old"].sheet_state = "hidden"
        book.sheets["Data"]["B1"] = "Sales, 2024"


def rezipped(workbook, change):
    return zipped({path: change(xml) for path, xml in unzipped(workbook).items()})


def moved(workbook, folder, slash="/"):
    """The workbook with its parts in another folder than xl/."""
    parts = unzipped(rezipped(workbook, lambda xml: xml.replace(b"xl/", folder.encode())))
    return zipped({path.replace("xl/", folder).replace("/", slash): parts[path] for path in parts})


def zstd(data):
    return pa.compress(data, "zstd", asbytes=True)


def zstd_stream(data):
    """Without the size in its header, as a pipe packs it."""
    sink = pa.BufferOutputStream()
    with pa.CompressedOutputStream(sink, "zstd") as stream:
        stream.write(data)
    return sink.getvalue().to_pybytes()


WORKBOOK = xlsx(MIXED, index=False)

FILES = {
    "xlsx": WORKBOOK,
    "xlsx with an index": xlsx(CLEAN),
    "xlsx without a header": xlsx(CLEAN, index=False, header=False),
    "xlsx with a numeric header": xlsx(pd.DataFrame(CLEAN.values), index=False),
    "xlsx with numbers as text": xlsx(CLEAN.map(lambda v: str(v).replace(".", ",")), index=False),
    "xlsx with several sheets": saved(several_sheets),
    "xlsx at the top of its archive": moved(WORKBOOK, ""),
    "xlsx in a deep folder": moved(WORKBOOK, "a/b/"),
    "xlsx with backslashes": moved(WORKBOOK, "xl/", "\\"),
    "xlsx with roundabout links": rezipped(
        WORKBOOK, lambda xml: xml.replace(b'Target="/xl/', b'Target=".\\..\\xl\\')
    ),
    "npy": npy(np.ascontiguousarray(CLEAN.values)),
    "npy by columns": npy(np.asfortranarray(CLEAN.values)),
    "npy of floats": npy(CLEAN.values.astype("f4")),
    "npy, big-endian": npy(CLEAN.values.astype(">f8")),
    "npy of three axes": npy(CLEAN.values[:, None, :]),
    "npy version 3": saved(lambda file: np.lib.format.write_array(file, CLEAN.values, (3, 0))),
    "gzip": gzip.compress(CSV),
    "gzip of two members": gzip.compress(CSV[:100]) + gzip.compress(CSV[100:]),
    "gzip that packs tightly": gzip.compress(CSV + b"\n" * 300_000),
    "gzip of JSON": gzip.compress(CLEAN.to_json().encode()),
    "gzip of npy": gzip.compress(npy(CLEAN.values)),
    "gzip of xlsx": gzip.compress(WORKBOOK),
    "zstd": zstd(CSV),
    "zstd of two frames": zstd(CSV[:100]) + zstd_stream(CSV[100:]),
    "zstd that packs tightly": zstd_stream(CSV + b"\n" * 600_000),
    "zip": zipped({"table.txt": CSV}),
    "zip from a Mac": zipped({"a/": b"", "a/t.csv": CSV, "__MACOSX/a/._t.csv": b"\0\5"}),
    "zip with a README": zipped({"README.txt": b"Sales, 2024", "t.json": CLEAN.to_json()}),
    "zip of xlsx": zipped({"t.xlsx": WORKBOOK}),
    "form with zip": form(("name=file", zipped({"t.csv": CSV}))),
    "form": form(('name="file"; filename="a;b.csv"', CSV), ('name="clusters"', b"")),
    "form with xlsx": form(('name="upload"; filename="a.xlsx"', WORKBOOK)),
    "form with gzip": form(("name=file", gzip.compress(CSV))),
}


@pytest.mark.parametrize("name", FILES)
def test_file_reads_as_the_clean_file(kith, assert_clean, name):
    assert_clean(kith.job(FILES[name]))


@pytest.mark.parametrize("kind", ["i1", "u1", ">i2", "u2", "i4", "u4", "i8", ">u8", "f2", "?"])
def test_every_type_of_number_keeps_its_value(kith, kind):
    array = np.asfortranarray(np.random.default_rng(0).integers(-99, 99, (9, 2, 3)).astype(kind))
    lines = kith.labeled(npy(array)).decode().splitlines()[1:]
    values = [[float(cell) for cell in line.split(",")[:-2]] for line in lines]
    assert values == array.reshape(9, 6).astype(float).tolist()


def test_a_form_carries_parameters(kith):
    job = kith.job(form(('name="clusters"', b"2"), ('name="file"', CSV), ("name=id", b"rate")))
    assert job["result"]["clusters"] == 2
    assert reasons_of(job) == {"rate": "id"}


def test_a_form_names_the_encoding_of_its_fields_and_of_its_file(kith, assert_clean):
    table = CLEAN.assign(город=1).rename(columns={"größe": "рост"}).to_csv(index=False)
    ignore = ("name=ignore", "город".encode("koi8-r"))
    charset = ("name=_charset_", b"KOI8-R")
    typed = "name=file; filename=a.csv\r\nContent-Type: text/csv; charset=windows-1251"
    for data in [
        (typed, table.encode("cp1251")),
        (typed, table.encode()),
        ("name=data", table.encode("koi8-r")),
    ]:
        job = kith.job(form(ignore, data, charset))
        assert job["input"]["columns"][0] == "рост" and reasons_of(job) == {"город": "ignored"}
        assert not job["warnings"]
        assert_clean(job)


def test_a_sheet_is_chosen_by_name_or_number(kith):
    book = FILES["xlsx with several sheets"]
    assert '"Data"' in warnings_of(kith.job(book))["sheet_guessed"]
    assert kith.job(book, sheet=" old")["input"]["rows"] == 9
    assert kith.job(book, sheet=2)["input"]["detected"]["sheet"] == "Old"
    assert "Notes, Old, Data" in kith.refusal(book, sheet="Costs")


def test_a_workbook_names_the_row_of_a_stray_and_its_unsaved_formulas(kith):
    book = openpyxl.load_workbook(io.BytesIO(WORKBOOK))
    book.active["C7"] = "=1+1"
    job = kith.job(saved(book.save))
    assert job["result"]["labels"][5] is None and "unsaved_formulas" in warnings_of(job)
    book.active["E20"] = "tbc"
    assert '"balance" holds "tbc" in row 20' in kith.refusal(saved(book.save))


def test_excels_escapes_in_text_are_undone(kith):
    names = {"balance": "net_x000D_\nbalance", "rate": "rate_x005F_x0041_"}
    job = kith.job(xlsx(CLEAN.rename(columns=names), index=False))
    assert job["input"]["columns"][1:] == ["net\r\nbalance", "rate_x0041_"]


FAULTS = {
    "cut short": gzip.compress(CSV)[:-20],
    "gzip data is damaged": gzip.compress(CSV)[:-8] + bytes(8),
    "size does not match": npy(CLEAN.values)[:-1],
    "astype(float)": npy(MIXED.values),
    "plain real numbers": npy(CLEAN.values.astype(complex)),
    "not a finite number": npy(np.array([[1, 2], [np.inf, 3]])),
    "cannot be opened": WORKBOOK[:-40],
    "not well formed": rezipped(WORKBOOK, lambda xml: xml.replace(b"</sheetData>", b"")),
    "document type": rezipped(WORKBOOK, lambda xml: xml.replace(b"<worksheet", b"<!DOCTYPE a><a")),
    "no .xlsx workbook": saved(lambda file: np.savez(file, CLEAN.values)),
    ".ods": zipped({"mimetype": b"application/vnd.oasis.opendocument.spreadsheet"}),
    "zstd data is cut short": zstd(CSV)[:-20],
    "zstd data is damaged": zstd(CSV) + b"and more",
    "a.csv, b.csv": zipped({"a.csv": CSV, "b.csv": CSV}),
    "holds no file": zipped({}),
    '"t.csv" in the zip archive is damaged': zipped({"t.csv": CSV}, 0).replace(b"rate", b"gate"),
    "bzip2": bz2.compress(CSV),
    "pickle": pickle.dumps(CLEAN),
    "web page": b"<!DOCTYPE html>\n<p>1,2</p>\n",
    "closing boundary": form(("name=file", CSV))[:-20],
    "more than one file": form(("name=file", CSV), ("name=file", CSV)),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_named(kith, cause):
    assert cause in kith.refusal(FAULTS[cause])

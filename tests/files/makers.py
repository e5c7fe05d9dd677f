"""Small files of each kind, made in memory, and a short way to write what they should give."""

import io
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from scheduler import InputError
from scheduler.files import load_jobset, load_plant

HEADER = "job,operation,tool,machine,time\n"
CLEAN = HEADER + "J1,1,T1,M1,6\nJ1,1,T1,M2,7\nJ1,2,T2,M2,12\nJ2,1,T2,M1,9\n"
ROUTES = ["J1 1 T1 M1=6 M2=7", "J1 2 T2 M2=12", "J2 1 T2 M1=9"]
ROWS = [
    ["Job", "Operation", "Tool", "Machine", "Time"],
    ["J1", 1, "T1", "M1", 6],
    ["J1", 1, "T1", "M2", 7],
    ["J1", 2, "T2", "M2", 12],
    ["J2", 1, "T2", "M1", 9],
]


def load(content, name="jobs.csv", **options):
    return load_jobset(content.encode() if isinstance(content, str) else content, name, **options)


def table(text):
    """A CSV on one line, with ` / ` between its rows."""
    return "\n".join(row.strip() for row in text.split(" / ")) + "\n"


def one_step(headers, cells, **answers):
    return load(table(f"Job,Op,Machine,{headers} / A,1,Saw,{cells}"), **answers)


def routes(jobset):
    return [
        " ".join(filter(None, [op.job, op.name, "+".join(op.tools)]))
        + "".join(f" {machine}={time}" for machine, time in op.alternates)
        for op in jobset.operations
    ]


def times(jobset):
    return [time for operation in jobset.operations for _, time in operation.alternates]


def notices(jobset):
    return "\n".join(jobset.notices)


def refusal(content, name="jobs.csv", **options):
    with pytest.raises(InputError) as caught:
        load(content, name, **options)
    return caught.value


def offers(message):
    """The answers that it offers, whatever they are called on the page or the command line."""
    return [remedy.value for remedy in message.remedies]


def unclear(content):
    """What the page gets to show of a job set whose columns are not clear."""
    plant = load_plant(content.encode() if isinstance(content, str) else content, "jobs.csv")
    assert (plant.matrix, plant.problems[-1].needs) == (None, "columns")
    return plant.mapped[0]


def recognised(content):
    columns = unclear(content).recipe.columns
    return {name: columns[name][0] for name in HEADER.strip().split(",") if name in columns}


def xlsx(sheets, finish=None):
    """`finish` gets the XlsxWriter workbook, for what plain values cannot say."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(book)
    return data.getvalue()


def xls(sheets, finish=None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
    if finish:
        finish(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def ods(sheets):
    """A row or a cell given as bytes is taken as XML."""
    tables = "".join(
        f'<table:table table:name="{name}">{"".join(map(_ods_row, rows))}</table:table>'
        for name, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calcext")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f"{tables}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def _ods_row(row):
    if isinstance(row, bytes):
        return row.decode()
    return f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>"


def _ods_cell(value):
    if isinstance(value, bytes):
        return value.decode()
    if value == "":
        return "<table:table-cell/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = f"<text:p>{escape(str(value))}</text:p>"
    return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}

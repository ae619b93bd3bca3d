"""Tables as people and phone systems save them, through `callcentre import`."""

import datetime as dt
import io
import json
import os
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from callcentre import compare, evaluate, load_plan
from callcentre.cli import main
from callcentre.data import importing, layout, sheets, summary, traffic
from callcentre.data.choices import Choices
from callcentre.data.export import to_csv, to_workbook
from callcentre.plan import PlanError
from tests.support.plans import plan

SAMPLES = Path(__file__).parent / "samples"
INTERVALS = (SAMPLES / "intervals.csv").read_text(encoding="utf-8")
LOG = (SAMPLES / "calls.csv").read_text(encoding="utf-8")
GRID = "Time,Monday,Tuesday,Total\n07:00,5,6,11\n07:30,7,8,15\nTotal,12,14,26"
HANDLE = ("--handle-seconds", "180")


class Command:
    def __init__(self, folder, capsys):
        self.folder, self.capsys, self.notes = folder, capsys, ""

    def run(self, content, *flags, command="import"):
        """In text, " / " separates rows."""
        if isinstance(content, str):
            content = content.replace(" / ", "\n").encode()
        (path := self.folder / "table").write_bytes(content)
        status = main([command, str(path), *flags])
        out, self.notes = self.capsys.readouterr()
        return status, out

    def plan(self, content, *flags, **keys):
        status, out = self.run(content, *flags, **keys)
        assert status == 0, self.notes
        return load_plan(json.loads(out))

    def summary(self, content, *flags):
        status, out = self.run(content, "--summary", "--json", *flags)
        assert status == 0, self.notes
        return json.loads(out)

    def refusal(self, content, *flags):
        assert self.run(content, *flags)[0] != 0
        return self.notes

    def into(self, document):
        (path := self.folder / "plan.json").write_text(json.dumps(document))
        return "--into", str(path)


@pytest.fixture
def cli(tmp_path, capsys):
    return Command(tmp_path, capsys)


def essence(result):
    return result.start, result.interval_minutes, list(result.calls), result.handle_seconds


def xlsx(**tables):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        clock = book.add_format({"num_format": "hh:mm:ss"})
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, clock if isinstance(cell, dt.time) else None)
    return content.getvalue()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def ods_row(*texts, rows=1, columns=1):
    cells = "".join(
        f'<table:table-cell table:number-columns-repeated="{columns}"'
        + (f' office:value-type="string"><text:p>{t}</text:p></table:table-cell>' if t else "/>")
        for t in texts
    )
    return f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>'


def ods(*rows):
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Day">{"".join(rows)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


RESAVED = {
    **{name: INTERVALS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "semicolons": INTERVALS.replace(",", ";").replace(".", ","),
    "tabs": INTERVALS.replace(",", "\t"),
    "bars": INTERVALS.replace(",", "|"),
    "spaces": INTERVALS.replace(",", "   "),
    "crlf": INTERVALS.replace("\n", "\r\n"),
    "cr": INTERVALS.replace("\n", "\r"),
    "doubled cr": INTERVALS.replace("\n", "\r\r\n"),
    "capitals": INTERVALS.upper(),
    "title": "Calls by interval, week 13\n\n" + INTERVALS,
    "blank rows": INTERVALS.replace("\n", "\n\n,,,,\n"),
    "total": INTERVALS + "Total,,,1635,189",
    "header again": INTERVALS + INTERVALS.splitlines()[0],
    "copied row": INTERVALS + INTERVALS.splitlines()[2],
    "reversed": "\n".join([INTERVALS.splitlines()[0], *INTERVALS.splitlines()[:0:-1]]),
    "thousands": INTERVALS.replace("1340", '"1,340"'),
    "merged cells": INTERVALS.replace("Café", "").replace("11:30,", "11:30,Café"),
    "no am or pm": INTERVALS.replace("13:", "1:"),
    **{
        date: INTERVALS.replace("2026-03-23", date)
        for date in ("23/03/2026", "3/23/26", "23.3.2026", "20260323", "46104", "Mar 23 2026")
    },
    "French date": INTERVALS.replace("2026-03-23", "lundi 23 mars 2026"),
}


@pytest.mark.parametrize("how", RESAVED)
def test_a_table_saved_another_way_is_the_same_plan(cli, how):
    assert essence(cli.plan(RESAVED[how])) == (
        "2026-03-23T11:30",
        30,
        [120, 1340, 98, 0, 77],
        (185.5, 190.25, 201, 180, 176.5),
    )


@pytest.mark.parametrize(
    "header",
    [
        "Fecha;Hora;Llamadas recibidas;TMO",
        "Data;Horário;Chamadas;Tempo médio de atendimento",
        "Date;Heure;Appels reçus;Durée moyenne",
        "Datum;Uhrzeit;Anrufe;Bearbeitungszeit (Sek)",
        "Datum;Tijd;Aantal gesprekken;Gemiddelde afhandeltijd",
    ],
)
def test_headings_in_other_languages(cli, header):
    result = cli.plan(f"{header} / 23.03.2026;9:00;10;180,5 / 23.03.2026;9:30;20;180,5")
    assert essence(result) == ("2026-03-23T09:00", 30, [10, 20], 180.5)


@pytest.mark.parametrize(
    ("first", "second", "start", "minutes"),
    [
        ("9:00 AM", "9:30 AM", "09:00", 30),
        ("12:00 am", "12:15 am", "00:00", 15),
        ("0900", "0930", "09:00", 30),
        ("9", "10", "09:00", 60),
        ("9h00", "9h30", "09:00", 30),
        ("09:00-09:30", "09:30-10:00", "09:00", 30),
        ("11:30-12:00PM", "12:00-12:30PM", "11:30", 30),
        ("23:30", "00:00", "23:30", 30),
        ("0.375", "0.395833333", "09:00", 30),
        ("46104.3333", "46104.3542", "2026-03-23T08:00", 30),
        ("2026-03-23t09:00:00z", "2026-03-23t09:30:00z", "2026-03-23T09:00", 30),
        ("3/23/2026 1:00 PM", "3/23/2026 1:30 PM", "2026-03-23T13:00", 30),
    ],
)
def test_ways_to_write_a_time(cli, first, second, start, minutes):
    result = cli.plan(f"Time,Calls / {first},10 / {second},20", *HANDLE)
    assert essence(result) == (start, minutes, [10, 20], 180)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("AHT", "180"),
        ("AHT", "3:00"),
        ("AHT", "00:03:00"),
        ("AHT (hh:mm)", "00:03"),
        ("AHT (min)", "3"),
        ("AHT (ms)", "180000"),
        ("Talk time,Wrap-up", "165,15"),
        ("Talk time (min),Wrap-up", "2.5,30"),
        ("Total handle time", "1800"),
        ("Total talk time,Total ACW", "0:25:00,0:05:00"),
    ],
)
def test_ways_to_write_a_handle_time(cli, headings, cells):
    table = f"Time,Calls,{headings} / 9:00,10,{cells} / 9:30,10,{cells}"
    assert cli.plan(table).handle_seconds == 180


TOTALS = {
    "Amazon Connect": (
        "StartInterval,Contacts queued,Contacts handled,Average handle time"
        " / 2026-03-23T09:00:00.000Z,12,10,200 / 2026-03-23T09:30:00.000Z,-,-,-",
        {"calls": 12, "answered": 10, "handle_seconds": 200},
    ),
    "Amazon Connect forecast": (
        "QueueName,TimeStamp,IntervalDuration,IncomingContactVolume,AverageHandleTime"
        " / A,2026-03-23T09:00:00Z,15mins,10,100 / A,2026-03-23T09:15:00Z,15mins,30,200",
        {"calls": 40, "handle_seconds": 175},
    ),
    "Genesys Cloud": (
        "Interval Start UTC Date,Queue,Media Type,Offered,Interactions Handled,Total Handle Time"
        " / 2026-03-23 09:00,A,voice,12,10,2000 / 2026-03-23 09:30,A,voice,11,10,1000"
        " / 2026-03-23 10:00,A,email,5,5,9000",
        {"calls": 23, "answered": 20, "handle_seconds": 150},
    ),
    "Avaya CMS": (
        "Date:,3/23/2026 / Split/Skill:,Sales / Time,ACD Calls,Aban Calls,Avg ACD Time,Avg ACW Time"
        " / Totals,20,3,3:05,:45 / 12:30-1:00PM,10,1,3:05,:45 / 1:00-1:30PM,10,2,3:05,:45",
        {"calls": 23, "answered": 20, "abandoned": 3, "handle_seconds": 230},
    ),
    "NICE CXone": (
        "Contact_Id,Skill_Name,Start_Date,Abandon,Abandon_Time,Active_Talk_Time,ACW_Seconds"
        " / 1,A,03/23/2026 09:01:10,N,0,100,10 / 2,A,03/23/2026 09:41:10,Y,30,0,0"
        " / 3,A,03/23/2026 09:42:10,N,0,200,10",
        {"calls": 3, "answered": 2, "abandoned": 1, "handle_seconds": 160},
    ),
    "row numbers, and local time marked Z": (
        "rownames,DateTime,Calls / 1,2026-03-23T07:00:00Z,5 / 2,2026-03-23T07:05:00Z,6",
        {"calls": 11},
    ),
    "a call's length is not its handle time": (
        "Time,Total Calls,Total Calls [Min. Call Length],Avg Call Length (s),Avg Talk Time (s)"
        " / 08:00,9,8,500,100 / 08:30,9,8,500,100 / Total,18,16,500,100",
        {"calls": 18, "handle_seconds": 100},
    ),
    "a log whose call numbers look like dates, under few known headings": (
        "call_id\tlink\tdate\toutcome\tat\n"
        "33116\t33117\t990102\tAGENT\t9:00:31\n33118\t33119\t990101\tHANG\t9:10:31",
        {"calls": 2, "answered": 1, "abandoned": 1},
    ),
    "phantom calls, and hang-ups before the queue": (
        "date,vru_entry,q_time,outcome,ser_time / 990101,9:00:31,20,AGENT,100"
        " / 990101,8:00:31,0,HANG,0 / 990101,9:10:31,9,PHANTOM,0 / 990101,9:20:31,40,HANG,0",
        {"calls": 2, "answered": 1, "abandoned": 1, "handle_seconds": 100},
    ),
    "an agent who hangs up has answered": (
        "Time,Outcome / 9:00:01,Agent hung up / 9:00:02,Hung up / 9:00:03,Exchange fault",
        {"calls": 3, "answered": 1, "abandoned": 1},
    ),
    "a queue whose name only sounds like a total": (
        "Time,Queue,Calls / 9:00,Total Care,1 / 9:30,Total Care,2 / 9:00,Sales,4"
        " / 9:00,Sales Total,4 / 9:00,Grand total,5",
        {"calls": 7},
    ),
    "Spanish weekdays across": ("Hora;lun;mar;mié / 9:00;1;2;4 / 9:30;8;16;32", {"calls": 63}),
    "dates across": ("Time,23/03/2026,24/03/2026 / 9:00,1,2 / 9:30,4,", {"calls": 7}),
    "a grid with totals": (GRID, {"calls": 26}),
    "no header": ("09:00,10 / 09:30,20", {"calls": 30}),
}


@pytest.mark.parametrize("name", TOTALS)
def test_totals(cli, name):
    table, expected = TOTALS[name]
    total = cli.summary(table)["total"]
    total.pop("patience_seconds", None)
    assert total == pytest.approx(expected)


@pytest.mark.parametrize(
    "table",
    [
        "Time,,,Calls / 1:00,-,1:30PM,10 / 1:30,-,2:00PM,20",
        "Time,,Calls / 1:00,PM,10 / 1:30,PM,20",
        "Interval end,Begins,Calls / 13:30,13:00,10 / 14:00,13:30,20",
    ],
)
def test_a_time_spread_over_columns(cli, table):
    assert essence(cli.plan(table, *HANDLE)) == ("13:00", 30, [10, 20], 180)


@pytest.mark.parametrize("by_time", [False, True])
def test_each_queue_has_its_own_afternoon(cli, by_time):
    times = [*range(8, 13), *range(1, 8)]
    rows = [(i, f"{hour}:00,{queue},{i}") for queue in "AB" for i, hour in enumerate(times)]
    table = "\n".join(
        ["Time,Queue,Calls", *(row for _, row in (sorted(rows) if by_time else rows))]
    )
    assert essence(cli.plan(table, "--queue", "B", *HANDLE)) == ("08:00", 60, [*range(12)], 180)


def test_a_night_with_a_row_missing_is_one_stretch(cli):
    result = cli.plan("Time,Calls / 23:00,1 / 23:30,2 / 00:30,3", *HANDLE)
    assert essence(result) == ("23:00", 30, [1, 2, 0, 3], 180)


def test_a_log_s_times_are_not_mistaken(cli):
    dated = "Date,Rang,Outcome / 2026-03-23 00:00,9:00:05,Agent / 2026-03-23 00:00,9:40:05,Agent"
    assert essence(cli.plan(dated, *HANDLE)) == ("2026-03-23T09:00", 30, [1, 1], 180)
    unclear = "Length,Rang,Outcome / 3:05,9:00:05,Agent / 4:10,9:40:05,Agent"
    assert '--column time="Rang"' in cli.refusal(unclear, *HANDLE)


def test_a_log_s_total_row_is_skipped(cli):
    assert cli.plan(LOG + "Total,,,96,695.5").calls == (2, 2, 1)
    assert "(totals): 7" in cli.notes


@pytest.mark.parametrize("nothing", ["", "-", "n/a", "#DIV/0!"])
def test_an_average_over_no_calls(cli, nothing):
    assert cli.plan(f"Time,Calls,AHT / 9:00,0,{nothing} / 9:30,2,200").handle_seconds == 200


def test_a_log_is_counted_in_intervals(cli):
    assert essence(cli.plan(LOG)) == ("2026-03-23T12:30", 30, [2, 2, 1], (200, 200.25, 95))


def test_a_missing_row_is_closed_and_noted(cli):
    assert cli.plan("Time,Calls / 9:00,1 / 9:30,2 / 10:30,3", *HANDLE).calls == (1, 2, 0, 3)
    assert "the first at 10:00" in cli.notes


def two_rows(headings, cells):
    return f"Time,{headings} / 9:00,{cells} / 9:30,{cells}"


QUEUES = "Time,Queue,Calls,AHT / 9:00,=1+1,1,100 / 9:30,=1+1,1,100 / 9:00,B,3,200 / 9:30,B,3,200"
REPEATED = "Time,Calls,AHT / 9:00,1,180 / 9:30,2,180 / 9:30,4,180"
TWO_SHEETS = xlsx(
    Notes=[["Read me"]],
    North=[["Time", "Calls", "AHT"], ["9:00", 1, 180], ["9:30", 2, 180]],
    South=[["Time", "Calls", "AHT"], ["9:00", 3, 180], ["9:30", 4, 180]],
)
QUESTIONS = [
    (two_rows("Date,Calls,AHT", "03/04/2026,1,180"), "--date-order", "dmy", "2026-04-03T09:00"),
    (two_rows("Date,Calls,AHT", "03/04/2026,1,180"), "--date-order", "mdy", "2026-03-04T09:00"),
    (two_rows("Calls,Offered,AHT", "1,2,180"), "--column", "calls=Offered", [2, 2]),
    (two_rows("Ticket,Duration", "717,180"), "--column", "calls=none", [1, 1]),
    (two_rows("Calls,AHT", "1,3.5"), "--duration-unit", "minutes", 210),
    (two_rows("Calls,AHT", "1,3:05:00"), "--duration-unit", "minutes", 185),
    (two_rows("Calls,AHT", "1,185000"), "--duration-unit", "milliseconds", 185),
    (two_rows("Calls,Total handle time", "50,150"), "--duration-unit", "minutes", 180),
    (two_rows("Calls,AHT", "1.234,180"), "--decimal-mark", ",", [1234, 1234]),
    (two_rows("Calls", "1"), "--handle-seconds", "200", 200),
    (QUEUES, "--queue", "b", [3, 3]),
    (QUEUES, "--queue", "all", 175),
    (REPEATED, "--repeats", "sum", [1, 6]),
    (REPEATED, "--repeats", "last", [1, 4]),
    (TWO_SHEETS, "--sheet", "South", [3, 4]),
    (INTERVALS + "2026-03-24,09:00,Café,5,180", "--date", "2026-03-24", [5]),
    ("Time,Calls,AHT / 9:00,1,180", "--interval-minutes", "15", 15),
]


@pytest.mark.parametrize(
    ("table", "flag", "answer", "expected"), QUESTIONS, ids=[q[1] for q in QUESTIONS]
)
def test_a_question_names_the_flag_that_settles_it(cli, table, flag, answer, expected):
    assert flag in cli.refusal(table)
    assert expected in essence(cli.plan(table, flag, answer))


def test_a_queue_s_name_stays_text(cli):
    assert cli.plan(QUEUES, "--queue", "=1+1").name == "=1+1"


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("", "empty"),
        ("Time,Calls", "no rows"),
        ("Date,Time,Duration / 23-Mar,9:00:01,100 / 24-Mar,9:00:02,100", "is not a date"),
        ("Time,Calls,AHT / 9:00,1,234,180 / 9:30,900,180", "row 2 has more cells"),
        ("Time,Calls / 9:00,1 / 9:30,many", "row 3"),
        ("Time,Calls / 9:00,1 / 9:30,-2", "negative"),
        ("Time,Calls / 9:00,1 / 9:30,2 / ,3", "figures but no time"),
        ("Date,Time,Calls / 23/03/2026,9:00,1 / 03/24/2026,9:30,2", "one order"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("," * 2000 + " / " + "," * 2000, "limit of 1,000 columns"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_its_cause(cli, table, cause):
    assert cause in cli.refusal(table, *HANDLE)


@pytest.mark.parametrize(
    ("times", "flag", "start"),
    [
        ("10-25 00:00, 10-25 01:00, 10-25 01:00, 10-25 02:00", "--local-zone", "10-25T00:00"),
        ("03-28 23:00, 03-29 00:00, 03-29 02:00, 03-29 03:00", "--local-zone", "03-28T23:00"),
        ("10-24 23:00, 10-25 00:00, 10-25 01:00, 10-25 02:00", "--timezone", "10-25T00:00"),
        (
            ", ".join(f"07-01 {hour}:00-05:00" for hour in range(10, 14)),
            "--timezone",
            "07-01T16:00",
        ),
    ],
)
def test_time_zones_and_the_days_when_clocks_change(cli, times, flag, start):
    rows = (f"2026-{time},{calls}" for calls, time in enumerate(times.split(", "), 1))
    table = "\n".join(["Time,Calls", *rows])
    result = cli.plan(table, flag, "Europe/London", "--days", "2", *HANDLE)
    assert essence(result) == (f"2026-{start}", 60, [1, 2, 3, 4], 180)
    assert result.timezone == "Europe/London"


def test_workbooks(cli):
    day, handle = dt.datetime(2026, 3, 23), dt.time(0, 3, 5)
    rows = [[day + dt.timedelta(minutes=30 * i), 1.234, handle] for i in range(2)]
    result = cli.plan(xlsx(Day=[["Report"], [], ["Start", "Calls", "AHT"], *rows]))
    assert essence(result) == ("2026-03-23T00:00", 30, [1.234, 1.234], 185)
    grid = [[None, day, day + dt.timedelta(days=1)], [dt.time(9), 1, 2], [dt.time(10), 3, 4]]
    assert cli.plan(xlsx(Week=grid), "--date", "2026-03-24", *HANDLE).calls == (2, 4)
    rows = (ods_row("Time", "Calls"), ods_row("9:00", "1"), ods_row("9:30", "2"))
    padding = ods_row("", rows=1_048_000, columns=1024)
    assert cli.plan(ods(*rows, padding), *HANDLE).calls == (1, 2)


@pytest.mark.parametrize(
    "content",
    [
        zipped({"xl/any.xml": '<row r="9000"><c r="ZZ9000"><v>1</v></c></row>'}),
        zipped({"xl/any.xml": f'<row r="9000">{"<c><v>1</v></c>" * 700}</row>'}),
        ods(ods_row("1", rows=2000, columns=900)),
        ods(ods_row("1", columns=900), ods_row("", rows=2000), ods_row("1")),
    ],
    ids=["far cell", "cells with no address", "repeats", "a gap"],
)
def test_a_small_workbook_that_stands_for_a_huge_one(cli, monkeypatch, content):
    monkeypatch.setattr(sheets, "MAX_WORKBOOK_CELLS", 10**6)
    assert "limit of 1,000,000 cells" in cli.refusal(content)


@pytest.mark.parametrize("limit", ["MAX_TABLE_BYTES", "MAX_ROWS", "MAX_UNPACKED_BYTES"])
def test_limits(cli, monkeypatch, limit):
    monkeypatch.setattr(sheets, limit, 3)
    assert "past the limit" in cli.refusal(TWO_SHEETS if "UNPACKED" in limit else INTERVALS)


def test_agents_go_into_a_plan(cli):
    result = cli.plan(GRID, "--date", "Tuesday", *cli.into(plan([50, 60])))
    assert (result.calls, result.agents) == ((50, 60), (6, 8))
    dated = plan([50], start="2026-03-23T07:00", interval_minutes=60)
    assert cli.plan(GRID, *cli.into(dated)).agents == (5,)
    assert "agents and no calls" in cli.refusal(GRID, "--values", "agents", "--date", "Monday")


def test_another_interval_keeps_the_calls_and_weights_the_handle_times(cli):
    table = "Time,Calls,AHT / 9:00,10,100 / 9:30,30,200 / 10:00,5,300"
    assert essence(cli.plan(table, "--interval-minutes", "60")) == (
        "09:00",
        60,
        [40, 5],
        (175, 300),
    )
    for minutes in ("15", "45"):
        assert sum(cli.plan(table, "--interval-minutes", minutes).calls) == pytest.approx(45)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"start": "23:30"},
        {"start": "2026-03-23T23:30"},
        {"start": "12:30", "interval_minutes": 15},
        {"start": "2026-10-25T01:00", "timezone": "Europe/London"},
        {"start": "2026-03-29T00:00", "timezone": "Europe/London"},
    ],
    ids=str,
)
def test_our_own_exports_import_again_unchanged(cli, keys):
    inputs = {"handle_seconds": [180, 180, 200.5], "shrinkage": [0.3, 0, 0.005], "name": "=1+1"}
    document = plan([100, 0, 12.125], [14, 0, 3], **inputs | keys)
    original, result = load_plan(document), evaluate(document)
    assert cli.plan(to_workbook(result, compare(document).to_dict())) == original
    assert cli.plan(to_csv(result), *cli.into(document)) == original
    zone = ("--local-zone", keys["timezone"]) if "timezone" in keys else ()
    alone = cli.plan(to_csv(result), "--days", "2", *zone)
    assert essence(alone) == essence(original)
    assert (alone.agents, alone.shrinkage) == (original.agents, original.shrinkage)


def test_a_forecast_of_steady_weeks_is_the_same_again(cli):
    days = (dt.date(2026, 1, 5) + dt.timedelta(days=n) for n in range(56))
    rows = (f"{d},{h}:00,{h * (10 + d.weekday())},200" for d in days for h in (9, 10))
    table = "\n".join(["Date,Time,Calls,AHT", *rows])
    result = cli.plan(table, "--date", "2026-03-03", command="forecast")
    assert (result.start, result.handle_seconds) == ("2026-03-03T09:00", 200)
    assert result.calls == pytest.approx((99, 110), abs=0.5)


@pytest.mark.skipif("CALLCENTRE_TEST_DATA" not in os.environ, reason="needs the real files")
def test_the_totals_of_real_files(cli):
    def read(name, *flags):
        return cli.summary((Path(os.environ["CALLCENTRE_TEST_DATA"]) / name).read_bytes(), *flags)

    bank = read("us_bank_5min.csv")
    assert (len(bank["days"]), bank["total"]["calls"]) == (164, 5_323_661)
    assert bank["days"]["2003-03-03"]["calls"] == 41_257
    day = read("clinic_export_day.csv")["total"]
    assert day == {"calls": 1197, "answered": 490, "abandoned": 102, "blocked": 603}
    week = read("clinic_export_week.csv")
    assert (week["total"]["calls"], week["days"]["2024-12-02"]["calls"]) == (4972, 1462)
    assert round(week["total"]["handle_seconds"]) == 187
    grid = read("clinic_staffing_grid.csv", "--values", "agents")
    assert list(grid["days"].values()) == [{"agent_intervals": 78}] * 5
    log = read("bank_call_log_1999_01.txt")
    total = log["total"]
    assert (log["rows"], total["answered"], total["abandoned"]) == (31_599, 27_060, 3080)
    assert total["handle_seconds"] == pytest.approx(183.45, abs=0.005)
    assert total["patience_seconds"] == pytest.approx(368.9, abs=0.05)


WHOLE = [
    *(text.replace(" / ", "\n").encode() for text, _ in TOTALS.values()),
    *(INTERVALS.encode(), LOG.encode(), TWO_SHEETS),
]
SCRAPS = [
    *(bytes([byte]) for byte in b'\n\r,;\t" :-./%09\x00\xff'),
    *(word.encode() for word in ("", "Total", "1e99", "24:00", "²", "٣", "nan", "Monday", "PM")),
    *(word.encode() for word in ("+99:99", "2199-12-31 ", "Agents", "Queue,", "Shrinkage,")),
]
DAMAGE = st.tuples(
    st.integers(0, 6000), st.sampled_from([0, 1, 3, 12, 90]), st.sampled_from(SCRAPS)
)
CHOICES = [
    Choices(queue="all", sheet="North"),
    Choices(queue="all"),
    Choices(queue="all", repeats="sum", duration_unit="minutes", interval_minutes=60),
    Choices(queue="all", local_zone="Europe/London", date_order="dmy", decimal_mark=","),
    Choices(queue="all", timezone="Asia/Kolkata", values="agents"),
]


@settings(max_examples=600)
@given(st.sampled_from(WHOLE), st.lists(DAMAGE, min_size=1, max_size=4), st.sampled_from(CHOICES))
def test_a_damaged_table_raises_only_our_own_error(content, damage, choices):
    for place, length, scrap in damage:
        place %= len(content) + 1
        content = content[:place] + scrap + content[place + length :]
    try:
        header = layout.choose_sheet(sheets.read_sheets(content), choices.sheet)
        read = traffic.read_traffic(header, choices)
        json.dumps(summary.summarise(read), allow_nan=False)
        into = load_plan(plan([50, 60], start="09:00"))
        importing.plan_of(read, importing.Wanted("", 7, choices.interval_minutes, None, into))
    except PlanError:
        pass


@pytest.mark.parametrize(
    ("heading", "start"), [("Interval ending", "08:30"), ("Start-end", "09:00")]
)
def test_times_headed_as_ends_are_not_taken_for_starts(cli, heading, start):
    status, out = cli.run(f"{heading},Calls / 09:00,5 / 09:30,6", *HANDLE)
    assert (status, json.loads(out)["start"]) == (0, start)

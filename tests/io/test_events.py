"""Reading and writing seizure annotations."""

from datetime import datetime

import pytest

from epilib.io import Event, read_events, write_events

TSV = "onset\tduration\teventType\n0\t12.5\tbckg\n1200.25\t8\tgnsz\n12.5\t27.5\tfnsz\n"
TSE = "version = tse_v1.0.0\n\n# x\n0 12.5 bckg 1\n12.5\t40.0\tfnsz\t1\n1200.25 1208.25 gnsz 1\n"
CSV = (
    "# version = csv_v1.0.0\n#\nchannel,start_time,stop_time,label,confidence\n"
    "FP1-F7,12.5,30,fnsz,1\nF7-T3,14,40,fnsz,1\nT3-T5,15,20,fnsz,1\nC3-P3,0,1,bckg,1\n"
    "F7-T3,1200.25,1208.25,gnsz,1\n"
)
SEIZURES = [Event(12.5, 27.5, "fnsz"), Event(1200.25, 8, "gnsz")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("events.tsv", TSV),
        ("events.tsv", "Bed 3\n" + TSV.upper().replace("\t", ";").replace(".", ",") + ";;\n"),
        ("a.tse", TSE),
        ("a.tse_bi", TSE.replace("\n", "\r\n")),
        ("a.csv", CSV),
    ],
    ids=["szcore", "spreadsheet", "tse", "tse from windows", "by channel"],
)
def test_every_format_gives_the_same_seizures(tmp_path, name, text, encoding):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert read_events(tmp_path / name) == SEIZURES


def test_other_labels_are_left_out_with_a_warning(tmp_path):
    (tmp_path / "events.tsv").write_text(TSV + "5\tn/a\tartefact\n")
    with pytest.warns(UserWarning, match="'artefact' are not taken as seizures"):
        assert read_events(tmp_path / "events.tsv") == SEIZURES


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("e.tsv", TSV + "soon\t1\tsz\n", "line 5: onset must be a number of seconds, got 'soon'"),
        ("e.tsv", TSV + "#DIV/0!\t1\tsz\n", "line 5: onset"),
        ("e.tsv", TSV + "1,200\t1\tsz\n", "decimals or thousands"),
        ("e.tsv", TSV + "5\tn/a\tsz\n", "line 5: the seizure at 5 s has no duration"),
        ("e.tsv", TSV + "5\t1\n", "line 5: expected 3 columns"),
        ("e.tsv", "5\t1\tsz\n", "names the columns"),
        ("a.tse", TSE + "50 40 fnsz 1\n", "line 7: .* must not be negative"),
        ("a.tse", "version = tse_v1.0.0\n", "no annotations"),
    ],
    ids=range(8),
)
def test_the_cause_is_named(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(ValueError, match=message):
        read_events(tmp_path / name)


def test_written_events_are_in_szcore_form_and_read_back(tmp_path):
    path, events = tmp_path / "events.tsv", [Event(70, 1 / 64), Event(3.5, 40, "sz_foc")]
    write_events(path, events, duration=110, start_time=datetime(2001, 2, 3, 4, 5, 6))
    assert path.read_text().splitlines()[:2] == [
        "onset\tduration\teventType\tconfidence\tchannels\tdateTime\trecordingDuration",
        "3.50\t40.00\tsz_foc\tn/a\tn/a\t2001-02-03 04:05:06\t110.00",
    ]
    assert read_events(path) == sorted(events)


def test_no_seizures_are_written_as_one_row_of_background(tmp_path):
    write_events(tmp_path / "events.tsv", [], duration=60)
    assert (tmp_path / "events.tsv").read_text().splitlines()[1].startswith("0.00\t60.00\tbckg")
    assert read_events(tmp_path / "events.tsv") == []


@pytest.mark.parametrize("label", ["=1+1", "sz\tx", "sz\n", ""])
def test_a_label_that_would_break_the_table_is_refused(tmp_path, label):
    with pytest.raises(ValueError, match="a label must be"):
        write_events(tmp_path / "events.tsv", [Event(1, 1, label)], duration=5)
    assert not (tmp_path / "events.tsv").exists()

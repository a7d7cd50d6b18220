"""Reading and writing seizure annotations."""

from datetime import datetime

import pytest

from epilib.io import Event, is_seizure, read_events, write_events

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


@pytest.fixture
def read(tmp_path):
    def read(*rows, header="onset\tduration\ttrial_type"):
        lines = [header, *("\t".join(map(str, row)) for row in rows)]
        (tmp_path / "events.tsv").write_text("\n".join(lines), encoding="utf-8")
        return [(event.onset, event.end) for event in read_events(tmp_path / "events.tsv")]

    return read


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("duration", [0, "n/a", 0.004, ""])
@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("sz onset", "sz offset"),
        ("Seizure Start", "Seizure End"),
        ("SZ_ON", "SZ_OFF"),
        ("SeizureOnset", "SeizureOffset"),
        ("szstart", "szend"),
        ("start of seizure", "end of seizure"),
        ("Seizure #1 begins", "Seizure #1 ends."),
        ("seizure no. 2 onset", "sz2 stop"),
        ("ictal onset", "ictal offset"),
        ("Seizure", "seizure end"),
        ("EEG sz start", "offset"),
        ("EEG onset", "electrographic end"),
        ("Comment/sz onset", "Comment/sz offset"),
        ("Anfall Beginn", "Anfallsende"),
    ],
)
def test_a_start_and_an_end_make_one_seizure(read, start, end, duration):
    rows = [(200, duration, end), (60, duration, start), (900, duration, start), (910, 0, end)]
    assert read(*rows) == [(60, 200), (900, 910)]


@pytest.mark.parametrize(
    "rows",
    [
        [(60, 0, "EEG sz onset"), (64, 0, "clinical sz onset"), (200, 0, "sz end")],
        [(60, 0, "sz onset"), (190, 0, "clinical end"), (200, 0, "sz end")],
        [(60, 0, "sz onset"), (60, 0, "sz onset"), (190, 0, "seizure"), (200, 0, "sz end")],
        [(60, 140, "seizure"), (60, 0, "sz onset"), (200, 0, "sz offset")],
        [(60, 140, "seizure"), (70, 0, "seizure")],
        [(60, 1, "sz onset"), (200, 1, "sz offset")],
        [(60, 140, "sz onset")],
    ],
    ids=range(7),
)
def test_several_notes_on_one_seizure(read, rows):
    assert read(*rows) == [(60, 200)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(60, 0, "Seizure")], "line 2: the seizure at 60 s has no duration and no end"),
        ([(60, 0, "sz onset"), (90, 0, "sz onset"), (99, 0, "sz end")], "at 60 s .* no end"),
        ([(60, 0, "sz onset"), (3600, 0, "end")], "at 60 s .* no end"),
        ([(200, 0, "sz offset")], "ends at 200 s .* has no start"),
        ([(1, 0, "sz on"), (9, 0, "sz off"), (50, 0, "sz off")], "ends at 50 s .* has no start"),
    ],
    ids=range(5),
)
def test_a_marker_without_its_partner_is_refused(read, rows, message):
    with pytest.raises(ValueError, match=message):
        read(*rows)


@pytest.mark.parametrize(
    "label",
    [
        "sz free",
        "sz_free",
        "sz-like artefact",
        "sz button",
        "sz_none",
        "sz?",
        "seizure-free",
        "no seizure",
        "non-seizure",
        "pre-ictal",
        "postictal",
        "interictal",
        "seizure onset zone",
        "absence of seizure",
        "size",
        "sz medication given",
        "seizure detection off",
        "EEG start",
        "recording end",
        "onset",
    ],
)
def test_a_label_that_only_resembles_a_seizures_is_none(read, label):
    assert not is_seizure(label)
    with pytest.warns(UserWarning, match="not taken as seizures"):
        assert read((5, 10, label)) == []


@pytest.mark.parametrize(
    "label",
    [
        "sz",
        "SZ 2",
        "sz_foc_ia_m_automatisms",
        "sz_gen_m_tonicClonic",
        "sz_mine",
        "sz-focal",
        "Seizure.",
        "ictal",
        "cpsz",
        "absence seizure",
        "focal onset seizure",
        "focal non-motor seizure",
        "tonic-clonic seizure",
    ],
)
def test_the_usual_names_of_a_seizure(read, label):
    assert is_seizure(label)
    assert read((5, 10, label)) == [(5, 15)]


def test_a_row_without_a_time_spoils_nothing(read):
    with pytest.warns(UserWarning, match="'sz' have no time"):
        assert read(("n/a", "n/a", "bckg"), (5, 10, "sz"), ("", "", "sz")) == [(5, 15)]


def test_other_headings(read):
    assert read((5, "sz start"), (15, "sz end"), header="Time (s)\tAnnotation") == [(5, 15)]
    assert read((5, 10, "n/a", "sz"), header="onset\tduration\ttrial_type\tvalue") == [(5, 15)]
    assert read((5, 10, "sz"), header="# onset\tduration\tdescription") == [(5, 15)]


def test_labels_and_channels_survive_in_a_form_that_szcore_loads(tmp_path):
    path = tmp_path / "events.tsv"
    events = [Event(1, 2, "fnsz", ("C3-P3", "=1,2\t", "7")), Event(5, 2, "seizure"), Event(8, 1)]
    write_events(path, events, duration=10)
    assert read_events(path) == events
    assert read_events(path)[0].channels == ("C3-P3", "ch=1 2", "ch7")
    szcore = pytest.importorskip("epilepsy2bids.annotations")
    assert szcore.Annotations.loadTsv(path).getEvents() == [(1, 3), (5, 7), (8, 9)]
    write_events(path, [Event(1, 2, kind.name) for kind in szcore.SeizureType], duration=10)
    assert "originalLabel" not in path.read_text()


def test_a_label_that_is_no_seizures_is_not_written_as_one(tmp_path):
    with pytest.warns(UserWarning, match="'blink' is not known to mean a seizure"):
        write_events(tmp_path / "events.tsv", [Event(1, 2, "blink")], duration=10)
    assert read_events(tmp_path / "events.tsv") == []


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

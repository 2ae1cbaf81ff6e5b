import pytest

from panelsim import PanelsimError
from panelsim.tables.overdrive import read_overdrive_table
from tables.spreadsheets import SAVED_AS

BARE = "0,170,255\n0,128,255\n0,90,255\n"
HEADED = "from/to,0,100,255\n0,0,170,255\n100,0,128,255\n255,0,90,255\n"
ENTRIES = [[0, 170, 255], [0, 128, 255], [0, 90, 255]]


@pytest.fixture
def read(tmp_path):
    def table(content, bits=8):
        (tmp_path / "od.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        found = read_overdrive_table(tmp_path / "od.csv", bits)
        return found.previous_nodes.tolist(), found.current_nodes.tolist(), found.entries.tolist()

    return table


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize(("text", "nodes"), [(BARE, [0, 128, 255]), (HEADED, [0, 100, 255])])
def test_a_spreadsheet_changes_nothing(read, text, nodes, way):
    assert read(SAVED_AS[way](text)) == (nodes, nodes, ENTRIES)


@pytest.mark.parametrize(
    "text",
    [
        HEADED.replace("from/to", ""),
        HEADED.replace("from/to", "0"),
        HEADED.replace("from/to,", ""),
        "0,100,255\n" + BARE,
        HEADED.partition("\n")[2],
        HEADED.replace(",255\n0", ",256\n0", 1).replace("\n255", "\n256"),
    ],
)
def test_headers_in_every_form(read, text):
    assert read(text) == ([0, 100, 255], [0, 100, 255], ENTRIES)


def test_a_table_pasted_from_a_driver(read):
    assert read("// gamma 2.2\n{0x00, 0xAA, 0xFF},\n{0, 128, 255},\n{0, 90, 255}};\n")[2] == ENTRIES


def test_rows_and_columns_may_have_different_nodes(read):
    assert read(HEADED.replace("100,0,128,255\n", ""))[:2] == ([0, 255], [0, 100, 255])


def test_nine_nodes_at_six_bits(read):
    assert read("1,2,3,4,5,6,7,8,8\n" * 9, bits=6)[0] == [0, 8, 16, 24, 32, 40, 48, 56, 63]


@pytest.mark.parametrize(("first", "warns"), [("0,128,255\n", False), ("0,200,255\n", True)])
def test_a_lone_header_that_looks_like_entries_warns(read, caplog, first, warns):
    read(first + BARE)
    assert ("taken for the levels" in caplog.text) == warns


def test_a_table_for_fewer_bits_warns(read, caplog):
    read(BARE, bits=10)
    assert "fewer than 10 bits" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE.replace("128", "12B"), "row 2: column 2 holds '12B'"),
        (BARE.replace("128", ""), "row 2: column 2 is empty"),
        (BARE.replace("128", "12.5"), "row 2: .*whole numbers"),
        (BARE.replace("90", "300"), "row 3: .*outside the codes 0 to 255"),
        (HEADED.replace("128,", ""), "row 3: it has 3 cells"),
        (HEADED.replace("\n100", "\n0"), "row 3: the levels .* must rise"),
        (HEADED.replace("\n255", "\n200"), "row 1: the nodes run from 0 to 200"),
        (HEADED.replace("to,0", "to,n/a"), "row 1: column 2 holds 'n/a'"),
        (BARE.replace("0,128", "#DIV/0!,128"), "row 2: column 1 holds '#DIV/0!'"),
        (BARE + BARE, "row 6: .*must be square"),
        ("hello\n", "row 1: a table needs"),
        ("\n", "is empty"),
        ("PK\x03\x04", "save a spreadsheet as CSV"),
    ],
)
def test_a_malformed_table_names_its_file_row_and_cause(read, text, message):
    with pytest.raises(PanelsimError, match=f"od.csv.*{message}"):
        read(text)

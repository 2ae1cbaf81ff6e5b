"""Overdrive tables as C source and for $readmemh."""

import textwrap

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from panelsim import PanelsimError
from panelsim.tables.overdrive import OverdriveTable, read_overdrive_table
from panelsim.tables.writers import WRITERS

ENTRIES = [[0, 170, 255], [0, 128, 255], [0, 90, 255]]
FLAT = "0, 170, 255, 0, 128, 255, 0, 90, 255"


@pytest.fixture
def read(tmp_path):
    def table(text, bits=8, name="od.txt"):
        (tmp_path / name).write_text(text)
        return read_overdrive_table.__wrapped__(tmp_path / name, bits)

    return table


@given(
    declaration=st.sampled_from(
        [
            "static const uint8_t od[3][3] = %s;",
            "#define N 3\nconst u8 od[N * N] PROGMEM =\n%s;\nint count = 9;",
            "enum { N = 3 };\nunsigned char od[][N] __attribute__((aligned(4))) = %s;",
            "std::array<int, 9> od{%s};",
            'struct lut { int a, b; };\nstruct lut x = { .name = "od, 1", .size = 3, .table = %s, .on = 1 };',
            "/* old = {1, 2, 3, 4} */\n%s",
        ]
    ),
    literal=st.sampled_from(["%d", "0x%02X", "%du", "0x%xUL", "(uint8_t)%d", "%d /* 7, */"]),
    row=st.sampled_from(["%s", "{%s}", "{ %s, }"]),
    width=st.integers(16, 80),
    space=st.sampled_from([" ", "\t", ""]),
)
def test_c_in_any_style(read, declaration, literal, row, width, space):
    rows = ", ".join(row % ", ".join(literal % code for code in codes) for codes in ENTRIES)
    body = " // 1, 2\n".join(textwrap.wrap("{" + rows + "}", width)).replace(", ", "," + space)
    assert read(declaration % body).entries.tolist() == ENTRIES


def test_c_reads_a_leading_zero_as_octal(read, caplog):
    assert read("{0, 0252, 255, 0, 128, 255, 0, 90, 255}").entries.tolist() == ENTRIES
    assert "leading zero" in caplog.text


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("00\naa\nff\n00\n80\nff\n00\n5a\nff\n", "od.txt"),
        ("@0 0 AA FF // row\n@3 0 80 F_F /* 1 */ 0 5A FF", "od.mem"),
        ("0 170 255\n0 128 255\n0 90 255", "od.mem"),
    ],
)
def test_memory_files(read, text, name):
    assert read(text, name=name).entries.tolist() == ENTRIES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"int a[] = {{{FLAT}}};\nint b[] = {{{FLAT}}};", r"2 tables \(a, b\)"),
        (f"int a[4][3][3] = {{{', '.join([FLAT] * 4)}}};", "3 dimensions"),
        (f"int a[4][4] = {{{FLAT}}};", "declared with 16 entries, but has 9"),
        (f"int a[] = {{{FLAT}, 1}};", "no square table"),
        (f"int a[] = {{{FLAT.replace('128', '127+1')}}};", r"holds '127\+1'"),
        ("int a[2][2] = {[1] = {0, 255}, [0] = {1, 255}};", "out of turn"),
        ("00 ff @8 00 ff", "not the next address"),
        ("00 ff 00 ff ff", "no square table"),
    ],
)
def test_what_is_not_one_whole_table_is_refused(read, text, message):
    with pytest.raises(PanelsimError, match=message):
        read(text)


@given(st.data(), st.sampled_from([6, 8, 10]), st.sampled_from(list(WRITERS)), st.text(max_size=8))
def test_every_format_reads_back(read, data, bits, form, name):
    top = (1 << bits) - 1
    inner = st.sets(st.integers(1, top - 1), max_size=3)
    down, across = (np.array([0, *sorted(data.draw(inner)), top]) for _ in range(2))
    entries = data.draw(arrays(np.int32, (len(down), len(across)), elements=st.integers(0, top + 1)))
    table = OverdriveTable(down, across, entries)
    assert read(WRITERS[form](table, name), bits) == table

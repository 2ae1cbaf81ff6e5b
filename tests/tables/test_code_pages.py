import pytest

from panelsim import load_panel
from panelsim.tables.overdrive import read_overdrive_table

# The second bytes of some are those of a backslash, a bar and a brace.
WORDS = [
    ("cp932", "Shift-JIS", "日本のポート 性能表"),
    ("gbk", "GBK", "液晶显示器响应时间"),
    ("big5", "Big5", "四號面板 測試成功"),
    ("euc-kr", "EUC-KR", "응답 시간 측정"),
    ("cp1252", "cp1252", "Größe, Écran créé à 25 °C"),
    ("cp1252", "cp1252", "\u201cthe maker\u2019s panel\u201d"),
]


@pytest.mark.parametrize(("encoding", "name", "words"), WORDS)
def test_a_panel_file_loads_and_names_its_encoding(tmp_path, caplog, encoding, name, words):
    (tmp_path / "p.toml").write_text(f'# {words}\ndescription = "{words}"\n', encoding=encoding)
    assert load_panel(tmp_path / "p.toml").description == words
    assert f"read as {name}" in caplog.text


@pytest.mark.parametrize("layout", ["%s\n0,255\n1,255\n", "int t[] = { // %s\n0, 255,\n1, 255};"])
@pytest.mark.parametrize(("encoding", "_name", "words"), WORDS)
def test_a_title_or_comment_changes_no_table(tmp_path, layout, encoding, _name, words):
    (tmp_path / "t").write_text(layout % words, encoding=encoding)
    assert read_overdrive_table(tmp_path / "t", 8).entries.tolist() == [[0, 255], [1, 255]]

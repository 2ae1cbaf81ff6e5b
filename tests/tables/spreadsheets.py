"""The ways in which one clean CSV text comes back from spreadsheets and editors."""


def _each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "separator hint": lambda text: ("sep=;\n" + text.replace(",", ";")).encode(),
    "title": lambda text: ("Écran 27, mesuré,,\n\n" + text).encode("cp1252"),
    "footnote": lambda text: (text + "\nMeasured at 25 C\n").encode(),
    "blank rows": lambda text: text.replace("\n", "\n,,\n\n").encode(),
    "empty columns": lambda text: _each_line(text, lambda line: f",{line},,").encode(),
    "quotes": lambda text: _each_line(text, lambda line: '"' + line.replace(",", '","') + '"').encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
}

"""An xlwings engine over a live LibreOffice, so that the Excel add-in's own code runs against real cells.

It has only the calls that xlwings has on both Windows and macOS; any other fails. Macros are the built
add-in's real VBA, run by LibreOffice's interpreter, less the orders for charts, which that lacks.
"""

from types import SimpleNamespace

import xlwings

from converters import addin


class Range:
    max_cells_per_read = max_cells_per_write = None

    def __init__(self, sheet, first, last):
        self.sheet, (self.row, self.column) = sheet, first
        self.shape = (last[0] - self.row + 1, last[1] - self.column + 1)
        self.api = sheet.api.getCellRangeByPosition(first[1] - 1, first[0] - 1, last[1] - 1, last[0] - 1)
        self.coords = (sheet, self.row, self.column, *self.shape)

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        spot = self.row + row - 1, self.column + column - 1
        return Range(self.sheet, spot, spot)

    @property
    def raw_value(self):
        return [[None if value == "" else value for value in row] for row in self.api.getDataArray()]

    @raw_value.setter
    def raw_value(self, value):
        """As in Excel, a text is entered as if it were typed, unless it starts with an apostrophe."""
        rows = value if isinstance(value, list) else [[value]]
        self.api.setDataArray(
            [[v[1:] if isinstance(v, str) else "" if v is None else v for v in r] for r in rows]
        )
        for row, line in enumerate(rows):
            for column, item in enumerate(line):
                if isinstance(item, bool) or (isinstance(item, str) and not item.startswith("'")):
                    self.api.getCellByPosition(column, row).Formula = str(item)

    def _set_formula(self, rows):
        document = self.sheet.book.api
        parser = document.createInstance("com.sun.star.sheet.FormulaParser")
        parser.CompileEnglish, parser.FormulaConvention = True, 3  # The notation of .xlsx files.
        parser.OpCodeMap = document.createInstance(
            "com.sun.star.sheet.FormulaOpCodeMapper"
        ).getAvailableMappings(5, 0x7FFFFFFF)
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                target = self.api.getCellByPosition(column, row)
                target.setTokens(parser.parseFormula(text[1:], target.CellAddress))

    formula = property(fset=_set_formula)


class Pictures:
    def __init__(self, sheet):
        self.parent = sheet

    def add(self, filename, link_to_file, save_with_document, left, top, width, height, anchor):
        office = self.parent.book.app.office
        shape = self.parent.book.api.createInstance("com.sun.star.drawing.GraphicObjectShape")
        self.parent.api.DrawPage.add(shape)
        source = office.properties(URL=office.uno.systemPathToFileUrl(filename))
        shape.Graphic = office.service("graphic.GraphicProvider").queryGraphic(source)
        shape.Position = anchor.api.Position
        shape.Size = office.struct("awt.Size", *(round(points * 2540 / 72) for points in (width, height)))
        return shape


class Sheet:
    def __init__(self, book, api):
        self.book, self.api, self.name, self.pictures = book, api, api.Name, Pictures(self)

    @property
    def visible(self):
        return self.api.IsVisible

    def range(self, first, last=None):
        first, last = (
            (end.row, end.column) if isinstance(end, Range) else end for end in (first, last or first)
        )
        return Range(self, first, last)

    def delete(self):
        self.book.api.Sheets.removeByName(self.name)


class Sheets:
    def __init__(self, book):
        self.book, self.api = book, book.api.Sheets

    def __len__(self):
        return self.api.Count

    def __iter__(self):
        return map(self, self.api.ElementNames)

    def __call__(self, key):
        return Sheet(
            self.book, self.api.getByName(key) if isinstance(key, str) else self.api.getByIndex(key - 1)
        )

    def add(self, before, after, name):
        self.api.insertNewByName(name, (before or after).api.RangeAddress.Sheet + bool(after))
        return self(name)


class Book:
    def __init__(self, app, api):
        self.app, self.api, self.name = app, api, api.Title
        self.sheets = Sheets(self)


class Books:
    def __init__(self, app):
        self.app, self.opened = app, []

    def __call__(self, name):
        raise KeyError(name)

    def open(self, path, *_):
        self.opened.append(path)


class App:
    pid = 0
    engine = SimpleNamespace(
        name="libreoffice",
        type="desktop",
        clean_value_data=lambda data, *_: data,
        prepare_xl_data_element=lambda value, _: value,
    )

    def __init__(self, office, macros, document):
        self.office, self.macros, self.document = office, macros, document
        self.screen_updating, self.status_bar, self.alerts, self.books = True, False, [], Books(self)

    @property
    def calculation(self):
        return "automatic" if self.document.isAutomaticCalculationEnabled() else "manual"

    @calculation.setter
    def calculation(self, mode):
        self.document.enableAutomaticCalculation(mode == "automatic")

    def calculate(self):
        self.document.calculate()

    def alert(self, prompt, *_):
        self.alerts.append(prompt)

    def run(self, macro, arguments):
        holder, name = macro.split("!")
        assert holder == self.macros.Title
        if name == "SunringApply":
            arguments[-1] = "\n".join(_within_reach(arguments[-1]))
        return run_macro(self.macros, name, *arguments)


def _within_reach(orders):
    """LibreOffice's VBA has no charts, and paints only one rectangle at a time."""
    for order in orders.split("\n"):
        kind, *fields = order.split("\t")
        if kind == "style":
            yield from ("\t".join([kind, area, *fields[1:]]) for area in fields[0].split(","))
        elif kind not in ("chart", "series", "titles", "span"):
            yield order


def open_addin(office, path):
    macros = office.open(path, FilterName="Calc MS Excel 2007 VBA XML", MacroExecutionMode=4)
    library = macros.BasicLibraries.getByName("VBAProject")
    code = library.getByName("SunringSurvey")
    # LibreOffice has no Value2. Its Value gives a date a type of its own, and an error as a number.
    for excel, own in {
        ".Value2": ".Value",
        "VarType(content) = vbDouble": "VarType(content) = vbDouble Or VarType(content) = vbDate",
        "Str$(content)": "Str$(CDbl(content))",
        "IsError(content)": 'Left$(cell.Text, 1) = "#" And VarType(content) <> vbString',
    }.items():
        assert excel in code
        code = code.replace(excel, own)
    library.replaceByName("SunringSurvey", code)
    return macros


def run_macro(macros, name, *arguments):
    library = macros.BasicLibraries.getByName("VBAProject")
    module = next(m for m in library.ElementNames if f"Public Function {name}(" in library.getByName(m))
    url = f"vnd.sun.star.script:VBAProject.{module}.{name}?language=Basic&location=document"
    return macros.ScriptProvider.getScript(url).invoke(arguments, [], [])[0]


def press(app, action="recalculate", first="", other=""):
    """Start the add-in's entry point with the very arguments that its VBA makes."""
    book = Book(app, app.document)
    line = run_macro(app.macros, "SunringArguments", action, "1", book.name, str(first), str(other))
    start, _, arguments = line.partition(" converters.addin ")
    assert start == "-P -m"
    xlwings.Book(impl=book).set_mock_caller()
    addin.main(arguments.split())

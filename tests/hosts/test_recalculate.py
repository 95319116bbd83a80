"""A press of Recalculate in each host, over a live LibreOffice."""

import pytest

from tests.support.books import edited, parts_of, sheets_of, solved, spot, unsolved
from tests.support.designs import EXAMPLES, assert_holds, example, gears, simpson, simpson_ratios
from tests.support.office import cell, values


def assert_same_as_the_command(document, design, folder):
    for sheet, expected in sheets_of(solved(design, folder / "expected.xlsx")).items():
        if expected[0, 0].startswith(("Sunring:", "The inputs as")):
            continue
        found = values(document, sheet)
        assert found.keys() == expected.keys(), sheet
        assert_holds(found, expected, where=sheet)


def typed_at(document, sheet, name, header):
    return cell(document, sheet, spot(values(document, sheet), name, header))


def status(document, sheet="Results"):
    return cell(document, sheet, "A2").String


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_gives_the_cells_of_the_command(live, name, tmp_path):
    book = live(unsolved(example(name), tmp_path / "live.xlsx"))
    book.press()
    assert_same_as_the_command(book.document, example(name), tmp_path)


def test_adding_a_set_and_removing_a_gear(live, tmp_path):
    design = simpson()
    book = live(solved(design, tmp_path / "live.xlsx"))
    row, _ = spot(values(book.document, "Gearbox"), "P2", "k")
    for column, text in enumerate(["P3", "out", "0", "wheel", "-3"]):
        cell(book.document, "Gearbox", (row + 1, column)).Formula = text
    typed_at(book.document, "Gearbox", "Output shaft", "Value").String = "wheel"
    assert status(book.document).startswith("OUT OF DATE")
    book.press()
    design["sets"].append({"name": "P3", "sun": "out", "ring": "0", "carrier": "wheel", "k": -3})
    design["output"] = "wheel"
    assert_same_as_the_command(book.document, design, tmp_path)
    assert typed_at(book.document, "Results", "1", "Ratio").Value == pytest.approx(4 * simpson_ratios()[0])

    row, _ = spot(values(book.document, "Shift table"), "3", "C1")
    book.document.Sheets.getByName("Shift table").Rows.removeByIndex(row, 1)
    assert status(book.document).startswith("OUT OF DATE")
    book.press()
    del design["gears"][2]
    assert_same_as_the_command(book.document, design, tmp_path)


def test_a_mistake_marks_the_old_results_and_mending_it_clears_all(live, tmp_path):
    book = live(solved(simpson(), tmp_path / "live.xlsx"))
    row, column = spot(values(book.document, "Gearbox"), "P1", "Efficiency")
    cell(book.document, "Gearbox", (row, column)).Value = 97
    typed_at(book.document, "Gearbox", "P2", "k").Formula = "=1/0"
    book.press()
    listed = values(book.document, "Problems")
    assert {listed[5, 0], listed[6, 0]} == {f"Gearbox!J{row + 1}", f"Gearbox!E{row + 2}"}
    assert "#DIV/0!" in listed[5, 1] + listed[6, 1]
    assert cell(book.document, "Problems", "A6").Formula.startswith("=HYPERLINK(\"#'Gearbox'!")
    assert book.document.CurrentController.ActiveSheet.Name == "Problems"
    for sheet in ("Results", "Torques", "Formulas"):
        assert status(book.document, sheet) == "OUT OF DATE: the last recalculation failed."

    cell(book.document, "Gearbox", (row, column)).Value = 0.97
    typed_at(book.document, "Gearbox", "P2", "k").Formula = "=-5/2"
    book.press()
    assert not book.document.Sheets.hasByName("Problems")
    assert_same_as_the_command(book.document, simpson(), tmp_path)


def test_the_users_formulas_and_sheets_live_on(live, tmp_path):
    with edited(path := solved(simpson(), tmp_path / "live.xlsx")) as file:
        file.create_sheet("Mine")["A1"] = "=10*Results!B7"
        del file["Torques"]
        file.create_sheet("Torques")["A1"] = "my own"
    book = live(path)
    book.document.enableAutomaticCalculation(False)
    typed_at(book.document, "Gearbox", "P1", "k").Value = -3
    book.press()
    assert cell(book.document, "Mine", "A1").Value == pytest.approx(10 * simpson_ratios(a=3)[0])
    assert values(book.document, "Torques") == {(0, 0): "my own"}
    assert status(book.document, "Torques (Sunring)") == "Up to date."
    assert not book.document.isAutomaticCalculationEnabled()


def test_a_study_that_is_switched_off_leaves_no_numbers(live, tmp_path):
    book = live(solved(simpson(shift_finder=True), tmp_path / "live.xlsx"))
    typed_at(book.document, "Studies", "Shift finder", "Value").String = "no"
    book.press()
    assert len(values(book.document, "Shift finder")) == 3


def test_names_that_look_like_formulas_stay_text(live, tmp_path):
    design, names = simpson(), ["=1+1", "+2", "-3", "@A1"]
    for gear, name in zip(design["gears"], names, strict=True):
        gear["name"] = name
    book = live(unsolved(design, tmp_path / "live.xlsx"))
    book.press()
    assert [values(book.document, "Results")[6 + n, 0] for n in range(4)] == names
    assert status(book.document) == "Up to date."


def test_a_date_is_refused_by_name(live, tmp_path):
    book = live(unsolved(simpson(), tmp_path / "live.xlsx"))
    k = typed_at(book.document, "Gearbox", "P1", "k")
    k.Value, k.NumberFormat = 46144, 37  # LibreOffice's standard date.
    book.press()
    assert "has become a date" in values(book.document, "Problems")[5, 1]


def test_a_protected_sheet_is_named(live, tmp_path):
    book = live(solved(simpson(), tmp_path / "live.xlsx"))
    book.document.Sheets.getByName("Speeds").protect("")
    book.press()
    assert '"Speeds" is protected' in values(book.document, "Problems")[5, 1]
    assert book.document.isAutomaticCalculationEnabled()


@pytest.mark.parametrize(("seen", "efficiency"), [("0.97", 0.97), ("", 1)])
def test_a_value_hidden_under_a_merged_cell_does_not_count(live, office, tmp_path, seen, efficiency):
    """LibreOffice keeps it there. In reverse only P2 works, so the gear's efficiency is that set's."""
    document = office.open(unsolved(simpson(), tmp_path / "plain.xlsx"))
    cell(document, "Gearbox", "J21").Formula = seen
    cell(document, "Gearbox", "J22").Value = 0.5
    cell(document, "Gearbox", "J21:J22").merge(True)
    path = office.save(document, tmp_path / "live.xlsx")
    document.close(True)
    assert b"<v>0.5</v>" in parts_of(path)["xl/worksheets/sheet1.xml"]
    (book := live(path)).press()
    assert typed_at(book.document, "Results", "R", "Efficiency").Value == pytest.approx(efficiency)
    assert gears(path)[3]["efficiency"] == pytest.approx(efficiency)

"""Units and batteries from CSV files, as spreadsheets save them."""

import pytest
from input_samples import BATTLE, FROM_TABLES, GUNS, UNITS, edited

HEADER = "name,side,strength,morale,x,y,bearing,front,depth"
ROW = "A,Red,500,1,900,700,90,60,20"


def continental(text):
    return text.replace(",", ";").replace(".5", ",5").replace(".7", ",7")


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def header(change):
    return lambda text: change(text.split("\n")[0]) + "\n" + text.split("\n", 1)[1]


FORMS = {
    "clean": str,
    "semicolons": lambda text: text.replace(",", ";"),
    "semicolons and decimal commas": continental,
    "separator line": lambda text: "sep=;\n" + continental(text),
    "Excel's Unicode text": lambda text: text.replace(",", "\t").encode("utf-16"),
    "capital headings": header(str.upper),
    "worded headings": header(lambda line: line.replace("_", " ").title()),
    "headings with units": header(lambda line: line.replace(",bearing", ",Bearing (deg)")),
    "spaces": lambda text: text.replace(",", " , "),
    "all quoted": each_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(","))),
    "empty rows": each_line(lambda line: f"\n,,,,\n{line}"),
    "empty columns": each_line(lambda line: f",{line},,"),
    "title": lambda text: "Order of battle: name and side,,,\nAs of dawn\n\n" + text,
    "comments": lambda text: text + "# Reserve,Red,1,1\n",
    "notes": each_line(lambda line: line + (",Notes" if "side" in line else ',"two,\nlines"')),
    "totals": lambda text: text + "Total,,2063\n",
    "two tables pasted together": lambda text: text + text.split("\n")[0],
}


@pytest.fixture(autouse=True)
def clean_tables(write):
    write("units.csv", UNITS)
    write("guns.csv", GUNS)


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_each_form_gives_the_same_battle_as_yaml(load, write, form, caplog):
    write("units.csv", form(UNITS))
    write("guns.csv", form(GUNS))
    assert load(FROM_TABLES) == load(BATTLE)
    assert not caplog.text


@pytest.mark.parametrize(
    ("table", "written"),
    [
        (UNITS, '"1,163"'),
        (UNITS, '"1,163.00"'),
        (UNITS, "1'163"),
        (UNITS, "1.163E+03"),
        (continental(UNITS), "1.163"),
        (continental(UNITS), "1.163,0"),
        (continental(UNITS), "1 163"),
        (continental(UNITS), "1\u202f163"),
    ],
    ids=lambda value: value[:10],
)
def test_thousands_separators(load, write, table, written):
    write("units.csv", edited("1163", written, table))
    assert load(FROM_TABLES).units[0].strength == 1163


@pytest.mark.parametrize("written", ["1.163", "1,163"])
def test_a_separator_that_nothing_settles_is_refused(errors, write, written):
    write("units.csv", f"{HEADER}\n{ROW}".replace(",", ";").replace("500", written))
    [line] = errors(FROM_TABLES)
    assert line.startswith(f'units.csv:2: strength "{written}" could be 1.163 or 1163')


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        ("1163", "1,163", "2: this row has 13 cells, and the header has 12"),
        ("900", "1,900", "3: "),
        ("1163", "#REF!", '2: strength must be a number, not "#REF!"'),
        ("1163", "", "2: units.Müller.strength is missing"),
        ("1163", "-5", "2: units.Müller.strength must be more than 0"),
        ("Blue", "blue", '3: units.St. Cœur.side is "blue", which is not one of the sides. Did'),
        ("1450,800", "1450,", "2: goal_x cannot give a place"),
        ("1450", "9450", "2: units.Müller.orders.0.march.to is off the map"),
        ("St. Cœur", '"St. Cœur', "3: a cell never ends"),
        ("face", "fase", '1: "fase" is not a known column. Did you mean "face"?'),
        ("face", "X", "1: the column x is repeated"),
        (UNITS, "1,2,3", "1: there is no header row"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_by_file_and_line(errors, write, old, new, start):
    write("units.csv", edited(old, new, UNITS))
    assert errors(FROM_TABLES)[0].startswith(f"units.csv:{start}")


def test_faults_of_the_scenario_and_both_tables_come_at_once(errors, write):
    write("units.csv", edited("morale", "notes", edited("900", "many", UNITS)))
    write("guns.csv", "Guns of the garrison\n\n" + edited("Blue", "Green", GUNS))
    assert sorted(line.split(": ")[0] for line in errors(FROM_TABLES + "modle: {}")) == [
        "battle.yaml:7",
        "guns.csv:4",
        "units.csv:1",
        "units.csv:3",
    ]


def test_a_column_of_the_users_own_is_passed_over_with_a_warning(load, write, caplog):
    write("units.csv", f"Commander,{HEADER}\nNey,{ROW}")
    assert load(FROM_TABLES).units[0].strength == 500
    assert 'units.csv:1: "Commander" is not a known column, and is not used' in caplog.text


def test_orders_from_columns_and_from_a_cell(load, write):
    write(
        "units.csv",
        f"{HEADER},face,orders,goal_x,goal_y,goal_bearing,wait_enemy_within,wait_until\n"
        f'{ROW},045,"wait: {{until: 300}}, march: {{to: [1200, 900]}}",1000,700,80,500,60',
    )
    assert [order.model_dump(exclude_none=True) for order in load(FROM_TABLES).units[0].orders] == [
        {"wait": {"until": 60}},
        {"wait": {"enemy_within": 500}},
        {"march": {"to": (1000, 700), "bearing": 80}},
        {"wait": {"until": 300}},
        {"march": {"to": (1200, 900)}},
        {"face": 45},
    ]


@pytest.mark.parametrize("name", ["026", "NO", "NA", "1e3", "null", "#1 Company", "Total"])
def test_a_name_keeps_its_spelling(load, write, name):
    write("units.csv", edited("Müller", name, UNITS))
    assert load(FROM_TABLES).units[0].name == name


def test_a_tables_unit_can_be_changed(load):
    assert load(FROM_TABLES, "units.Müller.strength=1500").units[0].strength == 1500


def test_a_missing_table_is_named_with_its_nearest_neighbour(errors):
    [line] = errors(edited("units.csv", "unit.csv", FROM_TABLES))
    assert line.startswith("battle.yaml:5: units is unit.csv")
    assert line.endswith('Did you mean "units.csv"?')

import pytest

from tests.support.command import EXAMPLES, slewlog, slewlog_json
from tests.support.homes import migrated

pytestmark = pytest.mark.processes
ON = ("--on", "2026-03-05")


def test_assess_import_status_and_export_agree(tmp_path):
    first, second, sheet = tmp_path / "a", migrated(tmp_path / "b"), EXAMPLES / "fleet.csv"
    assessed = slewlog_json(first, "assess", sheet, *ON)
    assert not first.exists()
    assert "Would add 2 sites" in slewlog(migrated(first), "import", sheet, "--dry-run").stdout
    assert "Added 2 sites" in slewlog(first, "import", sheet).stdout
    assert slewlog_json(first, "status", *ON) == assessed
    assert slewlog(first, "export", tmp_path / "out.xlsx").returncode == 0
    assert slewlog(second, "import", tmp_path / "out.xlsx").returncode == 0
    assert slewlog_json(second, "status", *ON) == assessed
    assert "voided: 16" in slewlog(second, "imports", "--void", 1, "--reason", "Trial").stdout


def test_bad_input_exits_with_2_and_names_the_option(tmp_path):
    sheet = tmp_path / "a.csv"
    sheet.write_text("Rig,model,date,Tilt 1 (mm),Cost\nA,A8-17P1DU,03/04/2024,0.2,9\n")
    result = slewlog(tmp_path, "assess", sheet, "--column", "Rig=machine")
    assert (result.returncode, result.stdout) == (2, "")
    assert "row 2, column C (date)" in result.stderr
    assert "Ignored columns: Cost" in result.stderr
    settled = slewlog_json(tmp_path, "assess", sheet, "--column", "Rig=machine", "--month-first")
    assert settled["rings"][0]["wear"]["date"] == "2024-03-04"
    assert "Cannot read" in slewlog(tmp_path, "assess", tmp_path / "absent.csv").stderr

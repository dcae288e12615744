import nbformat
import pytest
from commands_run import ROOT
from nbclient import NotebookClient


@pytest.mark.slow
def test_the_notebook_runs_and_shows_its_pictures(tmp_path):
    notebook = nbformat.read(ROOT / "examples/first-battle.ipynb", as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.data for cell in cells for output in cell.outputs if "data" in output]
    assert sum("image/png" in each for each in shown) == 3
    assert any("The mill, doubts: 31 of 31 cases finished" in each["text/plain"] for each in shown)
    assert max(len(each["text/plain"]) for each in shown) < 500

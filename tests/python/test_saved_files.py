"""Graphs and grids that other programs have saved are read as they were meant."""

import csv
import datetime
from collections import Counter
from typing import Any

import networkx
import openpyxl
import pytest
from conftest import Program
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

SQUARE = [[4, 9, 2], [3, 5, 7], [8, 1, 6]]
GRAPH_WRITERS = {
    "g6": networkx.write_graph6,
    "s6": networkx.write_sparse6,
    "graphml": networkx.write_graphml,
    "edgelist": networkx.write_edgelist,
}


@pytest.mark.parametrize("ending", GRAPH_WRITERS)
@pytest.mark.parametrize("order", [4, 5, 8, 16, 17, 63, 70])
def test_networkx_graphs_keep_their_edges(loshu: Program, ending: str, order: int) -> None:
    graph = networkx.gnm_random_graph(order, order + 1, seed=order)
    if ending != "g6":
        graph = networkx.MultiGraph([*graph.edges, (1, 1), (1, 2), (1, 2)])
        graph = networkx.convert_node_labels_to_integers(graph, ordering="sorted")
    GRAPH_WRITERS[ending](graph, str(loshu.folder / "saved"))
    # Elements of sum 0 cost nothing to find, and the header names every edge.
    header = loshu.text("basis", "graph:saved", "--max-sum=0", "--format=csv").splitlines()
    edges = (map(int, label.lstrip("'").split("-")) for label in next(csv.reader(header)))
    assert Counter(map(frozenset, edges)) == Counter(map(frozenset, graph.edges()))


def save_xlsx(rows: list[list[Any]], path: str) -> None:
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)


def save_ods(rows: list[list[Any]], path: str) -> None:
    book, table = OpenDocumentSpreadsheet(), Table(name="Sheet")
    for row in rows:
        line = TableRow()
        for value in row or [None]:
            if isinstance(value, datetime.date):
                cell = TableCell(valuetype="date", datevalue=value.isoformat())
            elif isinstance(value, int | float):
                cell = TableCell(valuetype="float", value=value)
            elif value is None:
                cell = TableCell()
            else:
                cell = TableCell(valuetype="string")
                cell.addElement(P(text=value))
            line.addElement(cell)
        table.addElement(line)
    book.spreadsheet.addElement(table)
    book.save(path)


@pytest.mark.parametrize("save", [save_xlsx, save_ods])
def test_a_square_is_found_in_its_sheet(loshu: Program, save: Any) -> None:
    rows = [["Lo Shu, order 3"], [], *([None, None, str(a), float(b), c] for a, b, c in SQUARE)]
    save(rows, str(loshu.folder / "sheet"))
    assert "magic:3" in loshu.json("check", "sheet")["figures"]


@pytest.mark.parametrize("save", [save_xlsx, save_ods])
@pytest.mark.parametrize("entry", [datetime.date(2024, 1, 5), 5.5, 1e18, "five"])
def test_a_cell_that_is_no_whole_number_is_named(loshu: Program, save: Any, entry: Any) -> None:
    save([SQUARE[0], [3, entry, 7], SQUARE[2]], str(loshu.folder / "sheet"))
    done = loshu.run("check", "sheet")
    assert done.returncode == 2 and "sheet, line 2" in done.stderr

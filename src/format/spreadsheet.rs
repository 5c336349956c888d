//! Spreadsheets (`.xlsx` and `.ods`) as text with tabs between the cells.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::Error;
use crate::limits::{CELLS, FILE_BYTES};

/// Above this a double no longer tells which whole number was typed.
const EXACT: f64 = 1e15;

/// A row, a column and what is written there.
type Cell = (usize, usize, String);

pub(super) fn is_spreadsheet(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The visible sheets, one below the other. The lines of the first are numbered as its rows are.
pub(super) fn as_text(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let broken = |cause: &dyn Display| {
        Error::input(format!("{name} is not a readable .xlsx or .ods spreadsheet: {cause}"))
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|e| broken(&e))?;
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut part =
            archive.by_index(index).map_err(|e| broken(&e))?.take(FILE_BYTES.most as u64 + 1);
        unpacked += io::copy(&mut part, &mut io::sink()).map_err(|e| broken(&e))? as usize;
        FILE_BYTES.check(unpacked, format!("{name}, unpacked,"))?;
    }
    let is_ods = archive.index_for_name("content.xml").is_some();
    let sheets = if is_ods {
        let content = archive.by_name("content.xml").map_err(|e| broken(&e))?;
        CELLS.check(expanded_area(BufReader::new(content)).map_err(|e| broken(&e))?, name)?;
        ods(bytes).map_err(|e| broken(&e))
    } else {
        xlsx(bytes).map_err(|e| broken(&e))
    };
    let (mut text, mut area) = (String::new(), 0usize);
    for cells in sheets? {
        let [rows, columns] = cells.iter().fold([0, 0], |[rows, columns], (row, column, _)| {
            [rows.max(row + 1), columns.max(column + 1)]
        });
        area = CELLS.check(area.saturating_add(rows.saturating_mul(columns)), name)?;
        text += &with_tabs(cells, rows, columns);
        text.push('\n');
    }
    Ok(text)
}

fn visible_sheets<R: Read + io::Seek>(book: &impl Reader<R>) -> Vec<String> {
    let sheets = book.sheets_metadata().iter();
    let shown =
        sheets.filter(|s| s.visible == SheetVisible::Visible && s.typ == SheetType::WorkSheet);
    shown.map(|sheet| sheet.name.clone()).collect()
}

fn xlsx(bytes: &[u8]) -> Result<Vec<Vec<Cell>>, calamine::XlsxError> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let names = visible_sheets(&book);
    let sheet = |name: String| {
        let (mut reader, mut cells) = (book.worksheet_cells_reader(&name)?, Vec::new());
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            let value = written(&cell.get_value().clone().into());
            cells.extend(value.map(|value| (row as usize, column as usize, value)));
        }
        Ok(cells)
    };
    names.into_iter().map(sheet).collect()
}

/// The cells of all sheets of an `.ods` file up to their last values, once repeats are written out.
fn expanded_area(content: impl BufRead) -> Result<usize, quick_xml::Error> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    let (mut area, mut end, mut used) = (0_usize, [0_usize; 2], [0_usize; 2]);
    let repeats = |tag: &BytesStart<'_>, name: &str| {
        let given = tag.try_get_attribute(name).ok().flatten();
        given.and_then(|given| given.value.parse().ok()).unwrap_or(1)
    };
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
                "table:table-row" => {
                    end = [end[0].saturating_add(repeats(&tag, "table:number-rows-repeated")), 0];
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    end[1] = end[1].saturating_add(repeats(&tag, "table:number-columns-repeated"));
                    let holds = |key: &str| key.contains("value") || key.ends_with("formula");
                    if tag.attributes().flatten().any(|given| holds(given.key.as_ref())) {
                        used = [end[0], used[1].max(end[1])];
                    }
                }
                _ => {}
            },
            Event::End(tag) if tag.name().as_ref() == "table:table" => {
                area = area.saturating_add(used[0].saturating_mul(used[1]));
                (end, used) = ([0; 2], [0; 2]);
            }
            Event::Eof => return Ok(area.saturating_add(used[0].saturating_mul(used[1]))),
            _ => {}
        }
    }
}

fn ods(bytes: &[u8]) -> Result<Vec<Vec<Cell>>, calamine::OdsError> {
    let mut book = Ods::new(Cursor::new(bytes))?;
    let names = visible_sheets(&book);
    let sheet = |name: String| {
        let range = book.worksheet_range(&name)?;
        let (top, left) = range.start().unwrap_or_default();
        let cell = |(i, j, value)| Some((top as usize + i, left as usize + j, written(value)?));
        Ok(range.used_cells().filter_map(cell).collect())
    };
    names.into_iter().map(sheet).collect()
}

/// What cannot be taken for a number is written so that it does not look like one.
fn written(value: &Data) -> Option<String> {
    let text = match value {
        Data::Float(number) if number.abs() >= EXACT => format!("{number:e}(rounded)"),
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "(date)".into(),
        other => other.to_string().replace(char::is_control, " "),
    };
    (!text.trim().is_empty()).then_some(text)
}

fn with_tabs(mut cells: Vec<Cell>, rows: usize, columns: usize) -> String {
    cells.sort_by_key(|&(row, column, _)| (row, column));
    cells.dedup_by_key(|&mut (row, column, _)| (row, column));
    let (mut text, mut cells) = (String::new(), cells.into_iter().peekable());
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        match cells.next_if(|cell| (cell.0, cell.1) == (row, column)) {
            Some((_, _, value)) if columns > 1 && value.contains(['"', '\'', '#']) => {
                text += &format!("\"{}\"", value.replace('"', "\"\""));
            }
            Some((_, _, value)) => text += &value,
            None => {}
        }
        text.push(if column + 1 == columns { '\n' } else { '\t' });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_count_only_up_to_the_last_value() {
        let row = |rows: u32, columns: u32, kind: &str| {
            format!(
                "<table:table-row table:number-rows-repeated='{rows}'><table:table-cell \
                 table:number-columns-repeated='{columns}' {kind}/></table:table-row>"
            )
        };
        let number = "office:value-type='float' office:value='1'";
        let rows = [row(2, 900, ""), row(9000, 7000, number), row(1_000_000, 16_000, "")].concat();
        let sheets = format!("<table:table>{rows}</table:table>").repeat(2);
        assert_eq!(expanded_area(sheets.as_bytes()).unwrap(), 2 * 9002 * 7000);
    }
}

//! Reads a price list, in whichever dialect of CSV it was saved.

use std::fmt::Display;
use std::io::Read;

use super::input::cell::unescape_cell;
use super::input::decode_fittest;
use super::input::table::{NumberStyle, Row, Table};
use crate::support::wording::listing;
use crate::{CableType, Prices, PricesError};

const HEADINGS: [&str; 4] = ["type", "max_length", "price", "price_per_length"];
const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
/// The search looks at every type for every cable that it weighs.
const MOST_TYPES: usize = 256;
/// Far above any price or length, and low enough to count in millionths.
const LARGEST: f64 = 1e9;

impl Prices {
    /// Reads a table with the columns `type`, `max_length` and `price`, and optionally `price_per_length`.
    /// It comes with warnings for the user, on what was skipped.
    pub fn read(input: impl Read) -> Result<(Self, Vec<String>), PricesError> {
        let fitness = |sheet: &str| u8::from(split(sheet).header().is_some());
        let file = decode_fittest(input, &[], fitness).map_err(fault)?;
        let (prices, unused) = read(&file.text).map_err(|error| fault(file.locate(error)))?;
        let guess =
            |line| format!("line {line}: the text is not UTF-8, and was read as Windows-1252");
        let warnings = [unused, file.guessed_line.map(guess), file.sheet_warning()];
        Ok((prices, warnings.into_iter().flatten().collect()))
    }
}

fn split(text: &str) -> Table<'_> {
    let has = |row: &Row, heading| columns(row, heading).next().is_some();
    Table::new(text, |row: &Row| has(row, "type") && has(row, "price"))
}

/// With a warning on the columns that were not read.
fn read(text: &str) -> Result<(Prices, Option<String>), PricesError> {
    let table = split(text);
    let mut rows = table.rows();
    let header = table.header().and_then(|index| rows.nth(index));
    let header = header.ok_or(fault(
        "no columns are headed `type` and `price`; start the list with the line `type,max_length,price`",
    ))?;
    let sheet = Sheet::under(&table, &header)?;
    let types = rows.take(MOST_TYPES + 1).map(|row| sheet.read(&row));
    let types = types.collect::<Result<Vec<_>, _>>()?;
    if !(1..=MOST_TYPES).contains(&types.len()) {
        let cause = format!("list from 1 to {MOST_TYPES} types of cable below the headings");
        return Err(at(&header, cause));
    }
    Ok((Prices::new(types), sheet.unused_columns(&header)))
}

fn fault(cause: impl Display) -> PricesError {
    PricesError(cause.to_string())
}

/// A heading may have any case, blanks for underscores, and a unit as in `Max length (m)`.
fn columns(header: &Row, heading: &str) -> impl Iterator<Item = usize> {
    (0..header.cells.len()).filter(move |&column| {
        let bare = header.cell(column).split(['(', '[']).next().unwrap_or("");
        (bare.trim().replace([' ', '-'], "_")).eq_ignore_ascii_case(heading)
    })
}

fn at(row: &Row, cause: impl Display) -> PricesError {
    PricesError(format!("line {}: {cause}", row.line.number))
}

struct Sheet {
    width: usize,
    /// In the order of [`HEADINGS`].
    columns: [Option<usize>; 4],
    styles: [NumberStyle; 4],
}

impl Sheet {
    fn under(table: &Table, header: &Row) -> Result<Self, PricesError> {
        for heading in HEADINGS {
            let cause = match columns(header, heading).count() {
                0 if heading != "price_per_length" => "no column is headed",
                0 | 1 => continue,
                _ => "two columns are headed",
            };
            let remedy = "the list needs one each of `type`, `max_length` and `price`";
            return Err(at(header, format!("{cause} `{heading}`; {remedy}")));
        }
        let columns = HEADINGS.map(|heading| columns(header, heading).next());
        let numeric = Vec::from_iter(columns[1..].iter().flatten().copied());
        let mut styles = [NumberStyle::Point; 4];
        for (style, &column) in styles[1..].iter_mut().zip(&numeric) {
            *style = table.number_style(column, &numeric).map_err(fault)?;
        }
        let width = header.cells.len();
        Ok(Self {
            width,
            columns,
            styles,
        })
    }

    /// Other columns are the user's own business, unless one may be a misspelling of the optional one.
    fn unused_columns(&self, header: &Row) -> Option<String> {
        let is_unused = |&column: &usize| {
            !self.columns.contains(&Some(column)) && !header.cell(column).is_empty()
        };
        let unused = (0..self.width).filter(is_unused);
        let list = listing(unused, |column| format!("{:?}", header.cell(column)))?;
        let known = HEADINGS.join(", ");
        (self.columns.contains(&None))
            .then(|| format!("ignored the columns {list}; only {known} are read"))
    }

    fn read(&self, row: &Row) -> Result<CableType, PricesError> {
        let cells = (self.columns).map(|column| column.map_or("", |column| row.cell(column)));
        let name = unescape_cell(cells[0]);
        if row.cells.len() > self.width {
            let cause = "there are more cells than headings; quote a name or a number that holds the separator";
            return Err(at(row, cause));
        } else if name.is_empty() {
            return Err(at(row, "the type is missing; give one, or remove the line"));
        }
        let value = |index: usize| {
            let (heading, cell) = (HEADINGS[index], cells[index]);
            let refusal = |rule| at(row, format!("{heading} of {name:?} is {cell:?}, {rule}"));
            figure(cell, self.styles[index]).map_err(refusal)
        };
        let (max_length, price, price_per_length) = (value(1)?, value(2)?, value(3)?);
        if price.or(price_per_length).is_none() {
            return Err(at(row, format!("{name:?} has no price; give one")));
        }
        Ok(CableType {
            name: name.to_owned(),
            max_length,
            price: price.unwrap_or(0.0),
            price_per_length: price_per_length.unwrap_or(0.0),
        })
    }
}

/// `None` for an empty cell. The error says what is wrong with the cell.
fn figure(cell: &str, style: NumberStyle) -> Result<Option<f64>, &'static str> {
    let bare = cell.trim_matches(CURRENCIES).trim();
    // A cell with a currency has had no say in the style of its column.
    let styles = if bare == cell {
        [style; 2]
    } else {
        [NumberStyle::Point, NumberStyle::Comma]
    };
    match styles.map(|style| style.parse(bare)) {
        _ if cell.is_empty() => Ok(None),
        [Some(one), Some(other)] if one != other => Err(
            "whose mark may set off thousands or decimals; write it without that, or with two decimals",
        ),
        [Some(value), _] | [_, Some(value)] if (0.0..=LARGEST).contains(&value) => Ok(Some(value)),
        _ => Err("and must be a plain number from 0 to 1e9"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Prices, String> {
        let read = Prices::read(text.as_bytes()).map(|(prices, _)| prices);
        read.map_err(|error| error.to_string())
    }

    #[test]
    fn a_cable_is_of_the_cheapest_type_that_reaches_however_the_list_was_saved() {
        for text in [
            "type,max_length,price,price_per_length\nfibre,100,600,1.5\ncopper,3,100,\n",
            "\u{feff}Offer;;\r\n;;\r\nType;Max length (m);Price;Price per length\r\nfibre;100;600,00 €;1,5\r\ncopper;3,0;100\r\n;;;\r\n",
            ",price,type,price_per_length,max_length\n0,$600,fibre,1.5,100.0\n1,$100,copper,0,3.0",
        ] {
            let bill = read(text).unwrap().bill([0.1 + 2.9, 1.0, 10.0, 101.0]);
            let items = (bill.items.iter()).map(|item| (&*item.name, item.count, item.length));
            assert!(items.eq([("fibre", 1, 10.0), ("copper", 2, 4.0)]), "{text}");
            assert_eq!(bill.cost, 815.0);
        }
    }

    #[test]
    fn a_mistake_is_refused_with_its_line() {
        for (text, expected) in [
            ("copper,3,100\n", "no columns are headed"),
            ("type,price\na,1\n", "no column is headed `max_length`"),
            ("type,max_length,price\n", "line 1: list from 1"),
            ("type,max_length,price\na,3,-1\n", "line 2: price of \"a\""),
            ("type,max_length,price\na,3 m,1\n", "line 2: max_length of"),
            ("type,max_length,price\na,3,\n", "\"a\" has no price"),
            (
                "type,max_length,price\na,3,1,200\n",
                "line 2: there are more",
            ),
            ("type,max_length,price\na,3,\"$1,200\"\n", "thousands"),
            ("type;max_length;price\na;3;1.200\n", "1.200"),
        ] {
            let message = read(text).unwrap_err();
            assert!(message.contains(expected), "{message}");
        }
    }
}

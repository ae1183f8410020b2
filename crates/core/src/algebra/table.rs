//! A direct product of factors, as a few dozen rows of its multiplication table.
//!
//! Every element is a short word in those whose rows are kept, so a product is a few look-ups at any size.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::factor::Factor;
use super::group::{Element, Group};

/// A large group keeps fewer rows, so that they hold about `ENTRIES`.
const ROWS: [usize; 2] = [16, 48];
const ENTRIES: usize = 1 << 21;

pub struct Table {
    /// Row after row, x·g for each x.
    rows: Vec<Element>,
    /// For each element, the one whose word is a letter shorter, and where the row of that letter starts.
    words: Vec<(Element, u32)>,
    inverses: Vec<Element>,
}

impl Table {
    pub fn new(factors: &[Factor]) -> Self {
        let order: usize = factors.iter().map(|factor| factor.order).product();
        let rows = rows(factors, order);
        let mut words = vec![None; order];
        words[0] = Some((0, 0));
        let (mut found, mut visited) = (vec![0], 0);
        while found.len() < order {
            let prefix: Element = found[visited];
            for start in (0..rows.len()).step_by(order) {
                let next = rows[start + prefix as usize];
                if words[next as usize].is_none() {
                    words[next as usize] = Some((prefix, start as u32));
                    found.push(next);
                }
            }
            visited += 1;
        }
        let undoing = |row: &[Element]| row.iter().position(|&x| x == 0).unwrap_or(0) as Element;
        let undoings: Vec<Element> = rows.chunks(order).map(undoing).collect();
        let mut table = Self {
            rows,
            words: words.into_iter().flatten().collect(),
            inverses: vec![0; order],
        };
        for &x in &found[1..] {
            let (prefix, start) = table.words[x as usize];
            let letter = undoings[start as usize / order];
            table.inverses[x as usize] = table.product(letter, table.inverse(prefix));
        }
        table
    }
}

/// Those of the generators, and then of random products. Each factor has one digit of an element's number.
fn rows(factors: &[Factor], order: usize) -> Vec<Element> {
    let (mut rows, mut place) = (Vec::new(), 1);
    for factor in factors {
        for moves in factor.moves() {
            rows.extend((0..order).map(|x| {
                let digit = x / place % factor.order;
                (x + moves[digit] * place - digit * place) as Element
            }));
        }
        place *= factor.order;
    }
    let mut rng = Pcg64::seed_from_u64(0);
    for count in rows.len() / order..(ENTRIES / order).clamp(ROWS[0], ROWS[1]).min(order) {
        let other = rng.random_range(0..count) * order;
        rows.extend_from_within((count - 1) * order..);
        let (known, new) = rows.split_at_mut(count * order);
        new.iter_mut().for_each(|x| *x = known[other + *x as usize]);
    }
    rows
}

impl Group for Table {
    fn order(&self) -> usize {
        self.words.len()
    }

    fn product(&self, x: Element, y: Element) -> Element {
        if y == 0 {
            return x;
        }
        let (prefix, start) = self.words[y as usize];
        self.rows[(start + self.product(x, prefix)) as usize]
    }

    fn multiply_all(&self, all: &mut [Element], y: Element) {
        if y != 0 {
            let (prefix, start) = self.words[y as usize];
            self.multiply_all(all, prefix);
            let row = &self.rows[start as usize..];
            all.iter_mut().for_each(|x| *x = row[*x as usize]);
        }
    }

    fn inverse(&self, x: Element) -> Element {
        self.inverses[x as usize]
    }
}

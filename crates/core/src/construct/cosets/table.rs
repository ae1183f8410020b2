//! A direct product of factors, as a multiplication table.

use super::factor::Factor;

/// The table of a larger group would take longer to build than a trial takes.
pub const MOST_ELEMENTS: usize = 1536;

/// An index into the table. The identity is 0.
pub type Element = u16;

#[derive(Debug)]
pub struct Table {
    order: usize,
    /// Row g holds x·g for each x.
    products: Vec<Element>,
    inverses: Vec<Element>,
}

impl Table {
    pub fn new(factors: &[Factor]) -> Self {
        let order: usize = factors.iter().map(|factor| factor.order).product();
        let generators = generators(factors, order);
        let mut products: Vec<Element> = (0..order as Element).collect();
        products.resize(order * order, 0);
        let mut is_known = vec![false; order];
        is_known[0] = true;
        let mut unvisited = vec![0];
        while let Some(known) = unvisited.pop() {
            for generator in &generators {
                let next = usize::from(generator[known]);
                if !std::mem::replace(&mut is_known[next], true) {
                    let rows = [known, next].map(|row| row * order..(row + 1) * order);
                    let [from, to] = products.get_disjoint_mut(rows).expect("the rows differ");
                    to.iter_mut()
                        .zip(from)
                        .for_each(|(to, from)| *to = generator[usize::from(*from)]);
                    unvisited.push(next);
                }
            }
        }
        let inverse =
            |row: &[Element]| row.iter().position(|&product| product == 0).unwrap_or(0) as Element;
        let inverses = products.chunks(order).map(inverse).collect();
        Self {
            order,
            products,
            inverses,
        }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn elements(&self) -> std::ops::Range<Element> {
        0..self.order as Element
    }

    /// x·g for each x.
    #[inline(always)]
    pub fn row(&self, g: Element) -> &[Element] {
        &self.products[usize::from(g) * self.order..][..self.order]
    }

    #[inline(always)]
    pub fn product(&self, x: Element, g: Element) -> Element {
        self.products[usize::from(g) * self.order + usize::from(x)]
    }

    pub fn inverse(&self, g: Element) -> Element {
        self.inverses[usize::from(g)]
    }

    /// The identity, g, g² and so on.
    pub fn powers(&self, g: Element) -> impl Iterator<Item = Element> + '_ {
        std::iter::successors(Some(0), move |&power| {
            Some(self.product(power, g)).filter(|&next| next != 0)
        })
    }
}

/// Each factor has one digit of an element's index.
fn generators(factors: &[Factor], order: usize) -> Vec<Vec<Element>> {
    let mut generators = Vec::new();
    let mut place = 1;
    for factor in factors {
        for moves in factor.moves() {
            let moved = |index: usize| {
                let digit = index / place % factor.order;
                (index + moves[digit] * place - digit * place) as Element
            };
            generators.push((0..order).map(moved).collect());
        }
        place *= factor.order;
    }
    generators
}

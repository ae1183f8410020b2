//! The polarity graph of the projective plane over GF(q), with neighbours listed on demand.
//!
//! In these coordinates the point (a, b), numbered aq + b, is adjacent to (a′, b′) when b + b′ = aa′. The point
//! q² + a is adjacent to the whole column a, and to the last point, q² + q.

use crate::algebra::field::Field;

#[derive(Debug)]
pub struct Plane {
    q: u32,
    field: Field,
}

/// An edge to a kept point.
#[derive(Debug, Clone, Copy, Default)]
pub struct KeptLink {
    pub point: u32,
    /// The kept point that makes a triangle with this edge. No edge has two.
    pub third: Option<u32>,
}

impl Plane {
    /// Panics unless `q` is a prime power.
    pub fn over(q: u32) -> Self {
        Self {
            q,
            field: Field::new(q),
        }
    }

    pub fn points_over(q: u32) -> usize {
        (q * q + q + 1) as usize
    }

    pub fn q(&self) -> u32 {
        self.q
    }

    pub fn points(&self) -> usize {
        Self::points_over(self.q)
    }

    /// The q + 1 points of a conic. No point is adjacent to three of them.
    pub(crate) fn conic(&self) -> impl Iterator<Item = u32> {
        let on_parabola = |a| u32::from(a) * self.q + u32::from(self.field.product(a, a));
        self.field
            .elements()
            .map(on_parabola)
            .chain([self.points() as u32 - 1])
    }

    /// Lists the kept neighbours of `point`, in O(q).
    pub fn kept_links(&self, point: u32, is_kept: &[bool], links: &mut Vec<KeptLink>) {
        let (q, field) = (self.q, &self.field);
        let link = |next: u32, third: u32| KeptLink {
            point: next,
            third: (is_kept[third as usize] & (third != next) & (third != point)).then_some(third),
        };
        let keep = |link: &KeptLink| is_kept[link.point as usize] && link.point != point;
        links.clear();
        if point == q * q + q {
            links.extend((q * q..point).map(|next| link(next, next)).filter(keep));
        } else if let Some(a) = point.checked_sub(q * q) {
            let square = field.product(a as u16, a as u16);
            let column =
                (0..q).map(|b| link(a * q + b, a * q + u32::from(field.minus(square, b as u16))));
            links.extend(column.chain([link(q * q + q, point)]).filter(keep));
        } else {
            // The neighbour at offset x is (a + x, a² − b + ax).
            // Two are adjacent when their offsets multiply to a² − 2b.
            let (a, b) = ((point / q) as u16, (point % q) as u16);
            let base = field.minus(field.product(a, a), b);
            let product = field.minus(base, b);
            let (columns, slopes, heights) = (field.plus(a), field.times(a), field.plus(base));
            let at = |x: usize| u32::from(columns[x]) * q + u32::from(heights[slopes[x] as usize]);
            // Whether a point is kept is a coin toss to the processor, so list the offsets without a branch.
            links.resize(q as usize, KeptLink::default());
            let mut count = 0;
            for x in 1..q {
                links[count].point = x;
                count += usize::from(is_kept[at(x as usize) as usize]);
            }
            links.truncate(count);
            for slot in links.iter_mut() {
                let x = slot.point as u16;
                *slot = link(at(x.into()), at(field.over(product, x).into()));
            }
            let head = q * q + u32::from(a);
            let last = [link(at(0), head), link(head, at(0))];
            links.extend(last.into_iter().filter(keep));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_form_a_square_free_graph_and_name_each_triangle() {
        for q in [2, 3, 4, 5, 8, 9] {
            let plane = Plane::over(q);
            let (all, points) = (vec![true; plane.points()], 0..plane.points() as u32);
            let links_of = |point| {
                let mut links = Vec::new();
                plane.kept_links(point, &all, &mut links);
                links
            };
            let rows: Vec<Vec<u32>> = points
                .clone()
                .map(|point| links_of(point).iter().map(|link| link.point).collect())
                .collect();
            let common = |u: u32, v: u32| {
                rows[u as usize]
                    .iter()
                    .copied()
                    .filter(|w| rows[v as usize].contains(w))
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                rows.iter().map(Vec::len).sum::<usize>() as u32,
                q * (q + 1) * (q + 1)
            );
            for point in points {
                assert!((0..point).all(|other| common(point, other).len() <= 1));
                for link in links_of(point) {
                    assert!(rows[link.point as usize].contains(&point));
                    assert_eq!(link.third, common(point, link.point).first().copied());
                }
            }
        }
    }
}

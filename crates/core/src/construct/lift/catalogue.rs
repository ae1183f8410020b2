//! Lists the groups that an order can be lifted over.

use super::group::{Group, MAX_TWISTED_S, divisors, gcd};

/// The cyclic groups and the non-abelian Z_s ⋊ Z_t whose order divides `order` and is at least `least`, without the obvious repeats.
pub fn groups_dividing(order: usize, least: usize) -> Vec<Group> {
    let (order, mut groups) = (order as u32, Vec::new());
    for s in divisors(order).into_iter().skip(1) {
        groups.push(Group {
            s,
            t: 1,
            r: 1,
            k: 1,
        });
        if s > MAX_TWISTED_S || s == order {
            continue;
        }
        let (lengths, mut seen) = (divisors(order / s), vec![false; s as usize]);
        for r in 2..s {
            let Some(widest) = (!seen[r as usize])
                .then(|| Group::new(s, order / s, r))
                .flatten()
            else {
                continue;
            };
            // Every generator of ⟨r⟩ gives the same group.
            let twist = widest.twist();
            (1..twist)
                .filter(|&k| gcd(k, twist) == 1)
                .for_each(|k| seen[widest.power(k) as usize] = true);
            // A factor of t that is prime to the rest is central, and is listed as a factor of s instead.
            let is_tight = |t: u32| {
                divisors(t)
                    .into_iter()
                    .skip(1)
                    .all(|factor| gcd(factor, twist * s) > 1)
            };
            groups.extend(
                lengths
                    .iter()
                    .filter(|&&t| t.is_multiple_of(twist) && is_tight(t))
                    .map(|&t| Group { s, t, r, k: 1 }),
            );
        }
    }
    groups.retain(|group| group.order() >= least);
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_groups_of_order_dividing_21_are_listed_once() {
        let names: Vec<String> = groups_dividing(21, 1)
            .iter()
            .map(Group::to_string)
            .collect();
        assert_eq!(names, ["Z_3", "Z_7", "Z_7 ⋊ Z_3 (r = 2)", "Z_21"]);
    }
}

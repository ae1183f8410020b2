use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::catalogue::{groups_dividing, on_planes, simple_groups};
use super::integers::{power, roots_of_unity};
use super::metacyclic::Metacyclic;
use super::spec::GroupSpec;
use super::subgroups::Subgroup;

fn listed(multiple: usize) -> Vec<GroupSpec> {
    groups_dividing(multiple, 24, &mut Pcg64::seed_from_u64(1))
}

#[test]
fn every_listed_group_is_a_group_of_its_stated_order_and_is_read_from_its_name() {
    let mut rng = Pcg64::seed_from_u64(1);
    let small = [720, 672].into_iter().flat_map(listed);
    let planes = on_planes(13 * 13 * 24, 2);
    assert!(planes.len() > 3);
    for spec in small.chain(planes).chain(simple_groups(6048)) {
        assert_eq!(spec.to_string().parse(), Ok(spec.clone()));
        let group = spec.build();
        assert_eq!(group.order(), spec.order());
        for _ in 0..20 {
            let [x, y, z] = [(); 3].map(|()| group.random(&mut rng));
            assert!(group.product(0, x) == x && group.product(x, group.inverse(x)) == 0);
            let (left, right) = (group.product(x, y), group.product(y, z));
            assert_eq!(group.product(left, z), group.product(x, right), "{spec}");
        }
    }
}

#[test]
fn the_catalogue_has_affine_projective_and_product_groups() {
    let has = |order, part: &str| {
        let is_it = |spec: &GroupSpec| spec.order() == order && spec.to_string().contains(part);
        listed(order).iter().any(is_it)
    };
    assert!(has(72, "Z_3^2 ⋊") && has(1320, "PGL(2, 11)") && has(120, "PSL(2, 5) × Z_2"));
}

#[test]
fn a_group_of_one_matrix_prints_it_once() {
    let names = Vec::from_iter(listed(12).iter().map(GroupSpec::to_string));
    let name = names.iter().find(|name| name.starts_with("Z_2^2 ⋊"));
    assert_eq!(name.unwrap().matches('[').count(), 1, "{names:?}");
}

#[test]
fn a_name_may_be_typed_in_ascii_and_must_be_that_of_a_group() {
    let read = |name: &str| name.parse::<GroupSpec>().map(|spec| spec.to_string()).ok();
    assert_eq!(read("Z7:Z3 r=2 x A5").unwrap(), "(Z_7 ⋊ Z_3 (r = 2)) × A_5");
    assert_eq!(read("Z3^2:<[0 1;2 0]>").unwrap(), "Z_3^2 ⋊ ⟨[0 1; 2 0]⟩");
    let wrong = [
        "",
        "Z0",
        "Z1",
        "Z7:Z3 r=3",
        "Z3^2:<[1 1;1 1]>",
        "Z3^2:<[1 1]>",
        "Z9999^4",
        "PSL(2,6)",
        "PGL(2,251)",
        "Z-7",
    ];
    assert_eq!(wrong.map(read), [const { None }; 10]);
}

#[test]
fn the_roots_of_unity_are_those_that_trying_all_finds() {
    for (modulus, exponent) in (2..400).flat_map(|s| [1, 2, 6, 20, 36].map(|t| (s, t))) {
        let all = (1..modulus).filter(|&r| power(r, exponent, modulus) == 1);
        assert_eq!(roots_of_unity(exponent, modulus), Vec::from_iter(all));
    }
}

#[test]
fn the_groups_of_order_dividing_21_are_listed_once() {
    let names = Vec::from_iter(Metacyclic::dividing(21).iter().map(Metacyclic::to_string));
    assert_eq!(names, ["Z_3", "Z_7", "Z_7 ⋊ Z_3 (r = 2)", "Z_21"]);
}

#[test]
fn the_conjugacy_classes_are_the_commuting_pairs_over_the_order() {
    for numbers in Metacyclic::dividing(120) {
        let (group, order) = (
            GroupSpec::Metacyclic(numbers).build(),
            numbers.order() as u32,
        );
        let pairs = (0..order).flat_map(|x| (0..order).map(move |y| (x, y)));
        let commuting = pairs.filter(|&(x, y)| group.product(x, y) == group.product(y, x));
        assert_eq!(numbers.classes() * numbers.order(), commuting.count());
    }
}

#[test]
fn the_classes_of_subgroups_are_the_known_ones() {
    let orders = |name: &str| {
        let classes = Subgroup::classes(name.parse::<GroupSpec>().unwrap().build().as_ref(), 100);
        Vec::from_iter(classes.iter().map(|class| class.elements.len()))
    };
    assert_eq!(orders("A_5"), [1, 2, 3, 4, 5, 6, 10, 12, 60]);
    assert_eq!(
        orders("PSL(2, 7)"),
        [1, 2, 3, 4, 4, 4, 6, 7, 8, 12, 12, 21, 24, 24]
    );
}

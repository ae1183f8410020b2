use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::Problem;
use crate::moves::bidding::{UNIT, WISHES, Wish};
use crate::testing::{config, plain_layers};

fn random(order: usize, degree: usize, seed: u64) -> Graph {
    Graph::random(Problem::new(order, degree).unwrap(), seed)
}

fn start(graph: &Graph, kernel: Kernel) -> Auctions {
    Auctions::new(graph, kernel, &Halt::default()).unwrap()
}

fn plain_beyond_two(graph: &Graph) -> u64 {
    let near: u64 = plain_layers(graph).iter().take(2).sum();
    ((graph.order() * (graph.order() - 1)) as u64 - near) / 2
}

/// The paths of one or two edges between two nodes.
fn plain_paths(graph: &Graph, u: u32, v: u32) -> usize {
    let leads_there = |&&next: &&u32| next == v || graph.neighbours(next).contains(&v);
    graph.neighbours(u).iter().filter(leads_there).count()
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn auctions_keep_the_degrees_and_count_as_a_search_does(
        order in 6..700usize,
        degree in 2..20usize,
        temperature in 0.0..3.0,
        seed: u64,
    ) {
        let graph = random(order, degree.min(order - 1), seed);
        let mut results = Vec::new();
        for kernel in Kernel::available() {
            let mut auctions = start(&graph, kernel);
            for salt in 0..3 {
                auctions.hold(temperature, seed ^ salt, &Halt::default()).unwrap();
            }
            results.push((auctions.graph(), auctions.pairs_beyond_two()));
        }
        let (after, beyond_two) = &results[0];
        prop_assert!(results.iter().all(|result| *result == results[0]));
        prop_assert!(after.degrees().eq(graph.degrees()));
        let edges: Vec<_> = after.edges().collect();
        prop_assert_eq!(Graph::from_edges(order, &edges), Ok(after.sorted()));
        prop_assert_eq!(*beyond_two, plain_beyond_two(after));
    }

    #[test]
    fn waste_and_wishes_equal_plain_counts(half in 10..400usize, degree in 3..18usize, seed: u64) {
        let graph = random(2 * half, degree, seed);
        let Auctions { slots, cover, kernel, .. } = start(&graph, Kernel::best());
        let noise = Noise::new(0.0, seed);
        let lots = lots::choose(&slots, &cover, &noise);
        let wishes = Market::new(&slots, &cover, &noise, &lots).wishes(kernel, &Halt::default()).unwrap();
        let paths = |u: u32, v: u32| plain_paths(&graph, u, v);
        // The neighbours of `end`, but for `gone`, that have more than `own` paths to `other`.
        let wasted = |end: u32, gone: u32, other: u32, own: usize| {
            graph.neighbours(end).iter().filter(|&&next| next != gone && paths(next, other) > own).count() as i32
        };
        for (lot, wishes) in lots.iter().zip(&wishes).take(20) {
            let [a, b] = [lot.tail.node, lot.head.node].map(u32::from);
            let twice = i32::from(paths(a, b) > 1);
            prop_assert_eq!(lot.cost, UNIT * (wasted(a, b, b, 1) + wasted(b, a, a, 1) + 2 * twice));
            for wish in wishes[1..].iter().filter(|&&wish| wish != Wish::NONE) {
                let other = lots[wish.lot as usize];
                let [c, e] = [other.head.node, other.tail.node].map(u32::from);
                prop_assert!(!graph.neighbours(a).contains(&c));
                let near = |u, v| i32::from(paths(u, v) > 0);
                let waste = wasted(a, b, c, 0) + wasted(c, e, a, 0) + near(a, c) - near(b, c) - near(a, e);
                prop_assert_eq!(wish.cost, UNIT * waste);
            }
        }
    }

    #[test]
    fn bidding_comes_near_the_best_of_all_assignments(seed: u64) {
        const TAILS: usize = 6;
        fn least(costs: &[[i32; TAILS]], taken: u32) -> i32 {
            let Some((own, rest)) = costs.split_first() else { return 0 };
            let free = (0..TAILS).filter(|head| taken >> head & 1 == 0);
            free.map(|head| own[head] + least(rest, taken | 1 << head)).min().unwrap()
        }
        let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
        let costs = [(); TAILS].map(|()| [(); TAILS].map(|()| rng.random_range(0..20) * UNIT));
        let wishes: Vec<_> = (0..TAILS).map(|tail| {
            let mut wishes = [Wish::NONE; WISHES];
            for (wish, head) in wishes.iter_mut().zip((tail..TAILS).chain(0..tail)) {
                *wish = Wish { cost: costs[tail][head], lot: head as u32 };
            }
            wishes
        }).collect();
        let mut tails = bidding::assign(&wishes);
        let total: i32 = tails.iter().zip(0..).map(|(&tail, head): (_, usize)| costs[tail as usize][head]).sum();
        prop_assert!(total <= least(&costs, 0) + UNIT);
        tails.sort_unstable();
        prop_assert!(tails.into_iter().eq(0..TAILS as u32));
    }
}

#[test]
fn the_threads_change_no_result_and_auctions_gain() {
    let graph = random(1201, 25, 1);
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            let mut auctions = start(&graph, Kernel::best());
            for salt in 0..10 {
                auctions.hold(0.3, salt, &Halt::default()).unwrap();
            }
            auctions.graph()
        })
    };
    let alone = on_threads(1);
    assert_eq!(alone, on_threads(9));
    assert!(plain_beyond_two(&alone) < plain_beyond_two(&graph) - 10_000);
}

#[test]
fn a_halt_in_any_part_of_an_auction_changes_no_result() {
    let graph = random(600, 20, 1);
    let [mut calm, mut harried] = [(); 2].map(|()| start(&graph, Kernel::best()));
    let (lowered, raised) = (Halt::default(), Halt::default());
    raised.raise();
    for salt in 0..5 {
        let before = (harried.graph(), harried.beyond_two);
        assert_eq!(harried.hold(0.3, salt, &raised), Err(Halted));
        let sales = harried.bid(0.3, salt, &lowered).unwrap();
        assert!(!sales.is_empty());
        assert_eq!(harried.settle(&sales, &raised), Err(Halted));
        // A survey that is halted later leaves wrong counts behind, and the next one may be halted too.
        harried.cover.waste.fill(0);
        assert_eq!(harried.hold(0.3, salt, &raised), Err(Halted));
        assert_eq!((harried.graph(), harried.beyond_two), before);

        assert_eq!(
            harried.hold(0.3, salt, &lowered),
            calm.hold(0.3, salt, &lowered)
        );
        assert_eq!(harried.graph(), calm.graph());
    }
}

/// A complete bipartite graph has the most paths that a degree allows.
#[test]
fn no_count_overflows_at_the_top_degree() {
    let side = MAX_DEGREE as u32;
    let edges: Vec<_> = (0..side * side)
        .map(|index| (index / side, side + index % side))
        .collect();
    let mut auctions = start(
        &Graph::from_edges(2 * MAX_DEGREE, &edges).unwrap(),
        Kernel::best(),
    );
    assert_eq!(auctions.pairs_beyond_two(), 0);
    assert!(
        auctions
            .cover
            .waste
            .iter()
            .all(|&waste| u32::from(waste) == side - 1)
    );
    auctions.hold(1.0, 0, &Halt::default()).unwrap();
    assert_eq!(
        auctions.pairs_beyond_two(),
        plain_beyond_two(&auctions.graph())
    );
}

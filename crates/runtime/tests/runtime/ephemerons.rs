//! Which ephemerons the collector breaks.

use osier_runtime::{Collection, Cx, Ephemeron, Handle, Heap, Value};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::seeded;

fn fresh(cx: Cx<'_>) -> Value<'_> {
    cx.cons(Value::NULL, Value::NULL).into()
}

fn ephemeron<'h>(cx: Cx<'h>, handle: &Handle) -> Ephemeron<'h> {
    cx.value(handle).unwrap().cast().unwrap()
}

fn is_broken(heap: &Heap, handle: &Handle) -> bool {
    heap.enter(|cx| ephemeron(cx, handle).broken().is_true())
}

#[allow(unsafe_code, reason = "only the VM asks for a minor collection")]
fn collect_young(heap: &mut Heap) {
    // SAFETY: there is no stack.
    unsafe { heap.collect(Collection::Young, &mut []) }.unwrap();
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Pair,
    Vector(usize),
    Ephemeron,
}

/// An object, the two earlier ones that it holds, and whether it is a root.
type Node = (Shape, [usize; 2], bool);

fn graph() -> impl Strategy<Value = Vec<Node>> {
    let shape = prop_oneof![
        8 => Just(Shape::Pair),
        4 => Just(Shape::Vector(100)),
        1 => Just(Shape::Vector(5000)),
        16 => Just(Shape::Ephemeron),
    ];
    vec((shape, [0..1000_usize, 0..1000_usize], prop::bool::weighted(0.3)), 0..200).prop_map(
        |all| {
            let earlier = |(at, (shape, parts, is_root)): (usize, Node)| {
                (shape, parts.map(|part| part % (at + 1)), is_root)
            };
            [(Shape::Pair, [0, 0], false)]
                .into_iter()
                .chain(all.into_iter().enumerate().map(earlier))
                .collect()
        },
    )
}

fn reached(nodes: &[Node]) -> Vec<bool> {
    let mut live: Vec<bool> = nodes.iter().map(|node| node.2).collect();
    for _ in nodes {
        for (at, &(shape, [a, b], _)) in nodes.iter().enumerate() {
            if live[at] && (shape != Shape::Ephemeron || live[a]) {
                (live[a], live[b]) = (true, true);
            }
        }
    }
    live
}

/// Makes the objects, and gives the roots with their indexes.
fn build(cx: Cx<'_>, nodes: &[Node]) -> Vec<(usize, Handle)> {
    let mut made = vec![fresh(cx)];
    for &(shape, [a, b], _) in &nodes[1..] {
        made.push(match shape {
            Shape::Pair => cx.cons(made[a], made[b]).into(),
            Shape::Ephemeron => Ephemeron::new(cx, made[a], made[b]).into(),
            Shape::Vector(length) => {
                let vector = cx.make_vector(length, made[a]).unwrap();
                vector.set(cx, 0, made[b]).map(|()| vector.into()).unwrap()
            }
        });
    }
    (0..nodes.len()).filter(|&at| nodes[at].2).map(|at| (at, cx.root(made[at]))).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_ephemeron_breaks_just_if_its_key_is_dead(nodes in graph(), has_minor: bool) {
        let (mut heap, live) = (Heap::new(), reached(&nodes));
        heap.enable_stress();
        let roots = heap.enter(|cx| build(cx, &nodes));
        let ephemerons = || roots.iter().filter(|(at, _)| nodes[*at].0 == Shape::Ephemeron);
        if has_minor {
            collect_young(&mut heap);
        }
        for _ in 0..2 {
            heap.collect_garbage().unwrap();
            for (at, handle) in ephemerons() {
                prop_assert_eq!(is_broken(&heap, handle), !live[nodes[*at].1[0]]);
            }
        }
    }
}

#[test]
fn a_minor_collection_breaks_those_with_young_keys() {
    let mut heap = Heap::new();
    let lone = heap.enter(|cx| {
        let key = fresh(cx);
        cx.root(Ephemeron::new(cx, key, cx.cons(key, key).into()).into())
    });
    collect_young(&mut heap);
    assert_eq!((is_broken(&heap, &lone), heap.enter(|cx| cx.epochs().major)), (true, 0));
}

/// Each link is met before the one that reaches its key, so going over them again would not end.
#[test]
fn a_chain_takes_linear_time() {
    let mut heap = Heap::new();
    let (first, links) = heap.enter(|cx| {
        let keys: Vec<_> = (0..200_000).map(|_| fresh(cx)).collect();
        let link = |two: &[_]| Ephemeron::new(cx, two[0], two[1]).value();
        let links: Vec<_> = keys.windows(2).rev().map(link).collect();
        (cx.root(keys[0]), links.into_iter().map(|link| cx.root(link)).collect::<Vec<_>>())
    });
    heap.collect_garbage().unwrap();
    assert!(!links.iter().any(|link| is_broken(&heap, link)));
    drop(first);
    heap.collect_garbage().unwrap();
    assert!(links.iter().all(|link| is_broken(&heap, link)));
}

#[test]
fn what_is_frozen_stays_as_it_is() {
    let mut heap = Heap::new();
    let [key, whole, broken] = heap.enter(|cx| {
        let (key, with) = (fresh(cx), |key| Ephemeron::new(cx, key, fresh(cx)).value());
        [key, with(key), with(fresh(cx))].map(|value| cx.root(value))
    });
    let mut heap = Heap::on_top_of(&heap.freeze().unwrap().ok().unwrap());
    heap.enable_stress();
    let later =
        heap.enter(|cx| cx.root(Ephemeron::new(cx, cx.value(&key).unwrap(), fresh(cx)).into()));
    drop(key);
    heap.collect_garbage().unwrap();
    assert_eq!([&whole, &broken, &later].map(|it| is_broken(&heap, it)), [false, true, false]);
    heap.enter(|cx| assert_eq!(ephemeron(cx, &whole).key(), ephemeron(cx, &later).key()));
}

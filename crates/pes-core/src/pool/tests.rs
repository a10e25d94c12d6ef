use super::*;

#[test]
fn the_tag_takes_no_room_in_a_list_node() {
    assert_eq!(size_of::<Cell<f64, u64, Link>>(), 24);
}

#[test]
fn freed_places_are_used_again() {
    let mut pool = Pool::new();
    let first = pool.insert(1, 'a', ());
    let second = pool.insert(2, 'b', ());
    assert_eq!(pool.remove(first).event, 'a');
    assert!(pool.get(first).is_none() && pool.get(Link::NONE).is_none());
    assert_eq!(pool.insert(3, 'c', ()), first);
    assert_eq!((pool.len(), pool[second].event), (2, 'b'));
}

#[test]
fn scans_follow_the_present_size_and_miss_no_node() {
    let (mut pool, mut live) = (Pool::new(), Vec::new());
    let (mut inserted, mut removed) = (0_usize, 0_usize);
    for size in [30_000, 12, 500, 50, 30_000, 3000, 4000, 0, 70] {
        let before = scans::places();
        while live.len() < size {
            inserted += 1;
            live.push((pool.insert((), inserted, ()), inserted));
        }
        let leaving = live.len() - size;
        for _ in 0..leaving {
            removed += 1;
            let (link, event) = live.swap_remove(removed * 7919 % live.len());
            assert_eq!(pool.remove(link).event, event);
        }
        let swept = scans::places();
        assert!(swept - before <= 2 * leaving as u64 + 2000);

        live.sort_by_key(|(link, _)| link.0);
        let found = pool.iter().map(|(link, node)| (link, node.event));
        assert_eq!(Vec::from_iter(found), live);
        let visited = scans::places() - swept;
        assert!((size..=3 * size + 32).contains(&(visited as usize)));
        assert!(pool.cells.len() <= 30_000, "swept places come back");
    }
}

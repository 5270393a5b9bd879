use std::fs;

use super::super::*;
use super::samples;
use crate::cache::DiskCache;

fn assert_same(a: &Packed, b: &Packed) {
    assert!(a.nodes == b.nodes && a.segments == b.segments);
    assert!(a.links == b.links && a.clusters == b.clusters);
    assert!(a.index.roads == b.index.roads && a.index.categories == b.index.categories);
    assert_eq!(a.index.fixed_point.unit_m, b.index.fixed_point.unit_m);
    assert_eq!(a.index.attributed_count(), b.index.attributed_count());
}

#[test]
fn a_large_network_is_read_back_with_its_present_names_and_rebuilt_when_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let (cache, mut network) = (DiskCache::in_folder(folder.path()), samples::large());
    let key = prepare(&network, &cache).key.unwrap();
    let path = cache.path(key).unwrap();
    let stored = fs::read(&path).unwrap();

    // A rebuilt entry would be a new file, which this link would not lead to.
    let link = folder.path().join("link");
    fs::hard_link(&path, &link).unwrap();
    network.roads[7].name = Some("Renamed".into());
    let built = pack(&network);
    assert_same(&prepare(&network, &cache), &built);
    fs::write(&link, &stored[..stored.len() / 2]).unwrap();
    assert_eq!(fs::read(&path).unwrap().len(), stored.len() / 2);

    assert_same(&prepare(&network, &cache), &built);
    assert!(fs::read(&path).unwrap() == stored);
}

#[test]
fn the_key_changes_with_all_that_the_buffers_depend_on() {
    let roads = samples::large().roads;
    let changes: [fn(&mut [Road]); 5] = [
        |roads| roads[9].points[3].x += 1e-3,
        |roads| roads[9].class = RoadClass::Path,
        |roads| roads[9].level = 1,
        |roads| roads[9].buried = true,
        |roads| {
            let moved_m = roads[9].points.pop().unwrap();
            roads[10].points.insert(0, moved_m);
        },
    ];
    for change in changes {
        let mut changed = roads.clone();
        change(&mut changed);
        assert_ne!(stored::key(&changed), stored::key(&roads));
    }
}

#[test]
fn a_small_network_is_not_kept() {
    let (folder, mut network) = (tempfile::tempdir().unwrap(), samples::large());
    network.roads.truncate(10);
    assert_eq!(prepare(&network, &DiskCache::in_folder(folder.path())).key, None);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use super::*;

const NUMBERS: [u32; 3] = [7, 8, 9];

fn key(number: u8) -> Key {
    Key::new("test", &[number])
}

fn arrays() -> [&'static [u8]; 3] {
    [bytemuck::cast_slice(&NUMBERS), &[], &[5]]
}

fn load(cache: &DiskCache, key: Key) -> Option<(Vec<u32>, Vec<u64>, u8)> {
    cache.load(key, |entry| Some((entry.array()?, entry.array()?, entry.value()?)))
}

#[test]
fn a_damaged_entry_is_a_miss() {
    let folder = tempfile::tempdir().unwrap();
    let cache = DiskCache::in_folder(folder.path());
    cache.write("entry", b"compiled");
    assert_eq!(cache.read("entry").unwrap(), b"compiled");
    let stored = fs::read(folder.path().join("entry")).unwrap();
    fs::write(folder.path().join("entry"), &stored[..stored.len() - 1]).unwrap();
    assert_eq!(cache.read("entry"), None);
}

#[test]
fn arrays_are_refused_after_any_change_to_their_file() {
    let folder = tempfile::tempdir().unwrap();
    let cache = DiskCache::in_folder(folder.path());
    cache.store(key(1), &arrays());
    assert_eq!(load(&cache, key(1)), Some((NUMBERS.to_vec(), vec![], 5)));
    let path = cache.path(key(1)).unwrap();
    let stored = fs::read(&path).unwrap();
    let truncated = (0..stored.len()).map(|length| stored[..length].to_vec());
    let flipped = (0..stored.len()).map(|at| {
        let mut bytes = stored.clone();
        bytes[at] ^= 0x81;
        bytes
    });
    for bytes in truncated.chain(flipped).chain([[&stored[..], &[0]].concat()]) {
        fs::write(&path, bytes).unwrap();
        assert_eq!(load(&cache, key(1)), None);
    }
}

#[test]
fn arrays_of_another_key_or_version_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let cache = DiskCache::in_folder(folder.path());
    cache.store(key(1), &arrays());
    for other in [key(2), Key::new("test 2", &[1]), key(1).derive("test")] {
        fs::copy(cache.path(key(1)).unwrap(), cache.path(other).unwrap()).unwrap();
        assert_eq!(load(&cache, other), None);
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_no_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for cache in [DiskCache::in_folder(file.path()), DiskCache::default()] {
        cache.store(key(1), &arrays());
        assert_eq!(load(&cache, key(1)), None);
    }
}

#[test]
fn the_least_recently_used_of_our_own_files_make_room() {
    let folder = tempfile::tempdir().unwrap();
    let cache = DiskCache::in_folder(folder.path());
    let path = |number| cache.path(key(number)).unwrap();
    (1..=3).for_each(|number| cache.store(key(number), &arrays()));
    let [notes, unfinished] =
        ["notes.arrays", ".veduta-AbC123"].map(|name| path(1).with_file_name(name));
    for (second, path) in (1..).zip([&notes, &unfinished, &path(1), &path(2), &path(3)]) {
        let file = File::options().create(true).truncate(false).write(true).open(path).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(second)).unwrap();
    }
    assert!(load(&cache, key(1)).is_some());

    let entry_bytes = fs::metadata(path(1)).unwrap().len();
    cache.store_within(key(4), &arrays(), 3 * entry_bytes);
    cache.store_within(key(5), &arrays(), entry_bytes - 1);
    assert_eq!(
        [1, 2, 3, 4, 5].map(|number| path(number).exists()),
        [true, false, true, true, false]
    );
    assert!(notes.exists() && !unfinished.exists());
}

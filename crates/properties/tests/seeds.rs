//! Replays `corpus/seeds/`, which holds every input that has ever made a fuzz target fail.

use std::path::Path;
use std::{fs, panic};

fn replay(target: &str, property: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpus/seeds").join(target);
    let seeds: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!seeds.is_empty());
    let fails = |seed: &&_| panic::catch_unwind(|| property(&fs::read(seed).unwrap())).is_err();
    let failed: Vec<_> = seeds.iter().filter(fails).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}

macro_rules! targets {
    ($($target:ident)*) => {$(
        #[test]
        fn $target() {
            replay(stringify!($target), iso2022_properties::$target);
        }
    )*};
}

targets!(parser decoder);

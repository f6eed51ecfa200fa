//! `iso2022 generate`

use std::fs;

use crate::support::Folder;

fn generate(folder: &Folder, args: &str) -> crate::support::Run {
    folder.run(&format!("generate {args}").split(' ').collect::<Vec<_>>(), "")
}

#[test]
fn each_stream_comes_with_what_it_must_give() {
    let folder = Folder::with(&[]);
    generate(&folder, "-t iso-2022-kr --seed 7 --count 8 -o out").exits(0).says("8 streams");
    generate(&folder, "-t iso-4873-2 --seed 7 --count 8 --faulty -o out").exits(0);
    assert_eq!(fs::read_dir(folder.path("out/corpus")).unwrap().count(), 16);
    for index in 0..8 {
        let name = format!("iso-2022-kr-7-{index:05}");
        folder
            .run(&["decode", "--strict", "-f", "iso-2022-kr", &format!("out/corpus/{name}")], "")
            .exits(0)
            .prints(folder.read(&format!("out/expected/{name}.txt")));

        let name = format!("iso-4873-2-7-{index:05}-faulty");
        let expected = folder.read(&format!("out/expected/{name}.json"));
        let expected: serde_json::Value = serde_json::from_slice(&expected).unwrap();
        let check = ["check", "--level=2", "--format=json", &format!("out/corpus/{name}")];
        let [found] = &folder.run(&check, "").exits(1).json()[..] else { panic!("{name}") };
        assert_eq!([&found["rule"], &found["offset"]], [&expected["rule"], &expected["offset"]]);
    }
    let dictionary = String::from_utf8(folder.read("out/iso-2022-kr.dict")).unwrap();
    assert!(dictionary.lines().any(|line| line == r#""\x1B$)C""#), "{dictionary}");
}

#[test]
fn the_seed_decides_the_streams() {
    let folder = Folder::with(&[]);
    let stream = |seed, out| {
        generate(&folder, &format!("-t euc-jp --seed {seed} --count 1 -o {out}")).exits(0);
        folder.read(&format!("{out}/corpus/euc-jp-{seed}-00000"))
    };
    assert_eq!(stream(1, "a"), stream(1, "b"));
    assert_ne!(stream(1, "a"), stream(2, "a"));
}

#[test]
fn what_cannot_be_generated_is_refused() {
    let folder = Folder::with(&[("file", b"")]);
    generate(&folder, "-t auto -o out").exits(2).says("auto has no characters");
    generate(&folder, "-t koi8-r --faulty -o out").exits(2).says("every stream conforms");
    generate(&folder, "-t euc-jp -o file").exits(2).says("cannot write file/corpus");
    assert!(!folder.path("out").exists());
}

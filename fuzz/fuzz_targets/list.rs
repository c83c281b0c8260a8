//! Only the files of a folder of its own are ever read.
#![no_main]

use std::sync::LazyLock;

use palidx::{Builder, SampleList};

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [("a.fa", ">c\nGAATTC\n>\nAT\n"), ("b", "@c\nGC\n+\nII\n"), ("e", "")] {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    Builder::new().add_sequence("x#y", "ACGT").unwrap().save(folder.path().join("i")).unwrap();
    std::env::set_current_dir(&folder).unwrap();
    folder
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    LazyLock::force(&FOLDER);
    let Ok(list) = SampleList::read("list", std::io::Cursor::new(data.to_vec())) else { return };
    let files = list.paths().len();
    let list = list.skip_empty(data.len() % 2 == 1);
    if list.paths().all(|path| path.components().count() == 1)
        && let Ok(index) = Builder::new().add_list(&list).and_then(Builder::build)
    {
        index.verify().unwrap();
        let empty = list.paths().filter(|path| path.ends_with("e")).count();
        assert_eq!(index.samples().count(), files - empty);
    }
});

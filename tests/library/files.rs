//! Saving, opening and sharing an index.

use std::fs;
use std::io::Write;

use palidx::{Builder, Destination, Error, Index};

use crate::golden::{self, answers};
use crate::texts::REVCOMP;

fn builder(bases: &str) -> Builder {
    Builder::new().add_sequence("s", bases).unwrap()
}

fn longest(index: &Index) -> u64 {
    index.whole().longest().unwrap().unwrap().length()
}

#[test]
fn an_index_is_shared_between_threads() {
    let index = std::sync::Arc::new(Index::from_bytes(golden::bytes("mirror")).unwrap());
    let workers = [index.clone(), index.clone()]
        .map(|index| std::thread::spawn(move || answers(&index).unwrap()));
    for worker in workers {
        assert_eq!(worker.join().unwrap(), answers(&index).unwrap());
    }
}

#[test]
fn bytes_at_any_address_open() {
    struct Shifted(Vec<u8>, usize);
    impl AsRef<[u8]> for Shifted {
        fn as_ref(&self) -> &[u8] {
            &self.0[self.1..]
        }
    }
    for shift in 0..8 {
        let bytes = [vec![0; shift], golden::bytes("text")].concat();
        Index::from_bytes(Shifted(bytes, shift)).unwrap().verify().unwrap();
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let text = REVCOMP.mixed(&mut fastrand::Rng::with_seed(40), 30_000);
    let text =
        [text, REVCOMP.noise(&mut fastrand::Rng::with_seed(41), 1_000_000, 4)].concat().repeat(3);
    let build = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| REVCOMP.index(&[&text])).as_bytes().unwrap().to_vec()
    };
    assert!(build(1) == build(5));
}

#[test]
fn only_an_index_is_replaced_without_force() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("genome.fa");
    fs::write(&path, ">s\nACGT\n").unwrap();
    assert!(matches!(builder("GAATTC").save(&path), Err(Error::WouldOverwrite { .. })));
    assert_eq!(fs::read(&path).unwrap(), b">s\nACGT\n");

    builder("GAATTC").save_to(&Destination::forced(&path).unwrap()).unwrap();
    builder("ACGT").build().unwrap().save(&path).unwrap();
    assert_eq!(longest(&Index::open(&path).unwrap()), 4);
    assert!(matches!(Destination::forced(folder.path()), Err(Error::WouldOverwrite { .. })));
    assert!(matches!(Destination::new(folder.path().join("missing/index")), Err(Error::Io { .. })));
}

#[test]
#[cfg(unix)]
fn a_saved_index_has_ordinary_permissions_and_goes_through_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let [index, link, ordinary] =
        ["index", "link", "ordinary"].map(|name| folder.path().join(name));
    builder("ACGT").save(&index).unwrap();
    std::os::unix::fs::symlink(&index, &link).unwrap();
    builder("GAATTC").save(&link).unwrap();
    fs::write(&ordinary, "").unwrap();

    assert!(link.is_symlink());
    assert_eq!(longest(&Index::open(&index).unwrap()), 6);
    assert_eq!(index.metadata().unwrap().permissions(), ordinary.metadata().unwrap().permissions());
}

#[test]
#[cfg(unix)]
fn a_rebuild_keeps_the_permissions_and_a_dangling_link_gets_its_target() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [index, link, second] = ["index", "link", "second"].map(|name| folder.path().join(name));
    symlink("second", &link).unwrap();
    symlink("index", &second).unwrap();
    builder("ACGT").save(&link).unwrap();
    assert!(link.is_symlink() && second.is_symlink() && index.is_file());
    for mode in [0o600, 0o666, 0o444] {
        fs::set_permissions(&index, fs::Permissions::from_mode(mode)).unwrap();
        builder("GAATTC").save(&link).unwrap();
        assert_eq!(index.metadata().unwrap().permissions().mode() & 0o777, mode);
    }
    fs::remove_file(&index).unwrap();
    symlink("link", &index).unwrap();
    assert!(matches!(Destination::new(&link), Err(Error::Io { .. })));
}

#[test]
#[cfg(unix)]
fn racing_builds_leave_one_whole_index_and_an_open_one_stays_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("index");
    builder("ACGT").save(&path).unwrap();
    let old = Index::open(&path).unwrap();
    std::thread::scope(|scope| {
        for copies in [100, 2000] {
            let path = &path;
            scope.spawn(move || {
                (0..10).for_each(|_| {
                    assert_eq!(
                        longest(&builder(&"AT".repeat(copies)).save(path).unwrap()),
                        2 * copies as u64
                    )
                })
            });
        }
        (0..50).for_each(|_| Index::open(&path).unwrap().verify().unwrap());
    });
    assert_eq!(longest(&old), 4);
    assert!([200, 4000].contains(&longest(&Index::open(&path).unwrap())));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_file_that_is_no_index_is_told_for_what_it_is() {
    let mut gzipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzipped.write_all(&golden::bytes("text")).unwrap();
    let mut as_text = golden::bytes("text");
    as_text.insert(7, b'\r');
    for (content, said) in [
        (gzipped.finish().unwrap(), "an index compressed with gzip"),
        (as_text, "copied as text"),
        (b">s\nACGT\n".to_vec(), "a sequence file"),
        (b"Dear reader".to_vec(), "no sequence file either"),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, content).unwrap();
        let error = Index::open(&file).unwrap_err();
        assert!(
            matches!(error, Error::NotAnIndex { .. }) && error.to_string().contains(said),
            "{error}"
        );
    }
}

//! Edits index files by the format specification, and repairs their checksums.

use std::ops::Range;

const ENTRY: usize = 48;

fn word(bytes: &[u8], at: usize) -> usize {
    u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap()) as usize
}

fn set_word(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 8].copy_from_slice(&(value as u64).to_le_bytes());
}

pub fn archive_end(bytes: &[u8]) -> usize {
    word(bytes, 48)
}

/// Each section's name and bytes.
pub fn sections(bytes: &[u8]) -> Vec<(String, Range<usize>)> {
    let entries = (word(bytes, 40)..archive_end(bytes) - 16).step_by(ENTRY);
    entries
        .map(|entry| {
            let start = (entry + 32).wrapping_add(word(bytes, entry + 32));
            let name = String::from_utf8_lossy(&bytes[entry..entry + 24])
                .trim_end_matches('\0')
                .to_owned();
            (name, start..start + word(bytes, entry + 40))
        })
        .collect()
}

/// Makes all checksums right again, for an archive that ends at `archive_end`.
pub fn reseal(bytes: &mut Vec<u8>, archive_end: usize) {
    let header = crc32fast::hash(&bytes[..60]);
    bytes[60..64].copy_from_slice(&header.to_le_bytes());
    bytes.truncate(archive_end);
    let checksums: Vec<u8> =
        bytes.chunks(4096).flat_map(|page| crc32fast::hash(page).to_le_bytes()).collect();
    bytes.extend(checksums);
}

/// The index with one more section, as a later release might write it.
pub fn with_section(old: &[u8], name: &str, flags: usize, content: &[u8]) -> Vec<u8> {
    let mut list: Vec<_> =
        sections(old).into_iter().map(|(name, range)| (name, 0, range)).collect();
    let mut bytes = old[..word(old, 40)].to_vec();
    bytes.resize(bytes.len().next_multiple_of(64), 0);
    list.push((name.to_owned(), flags, bytes.len()..bytes.len() + content.len()));
    bytes.extend(content);

    let table = bytes.len().next_multiple_of(8);
    let root = table + ENTRY * list.len();
    let end = root + 16;
    bytes.resize(end, 0);
    for (entry, (name, flags, range)) in (table..).step_by(ENTRY).zip(&list) {
        bytes[entry..entry + name.len()].copy_from_slice(name.as_bytes());
        for (offset, value) in
            [(24, *flags), (32, range.start.wrapping_sub(entry + 32)), (40, range.len())]
        {
            set_word(&mut bytes, entry + offset, value);
        }
    }
    for (at, value) in [
        (root, table.wrapping_sub(root)),
        (root + 8, list.len()),
        (32, end + 4 * end.div_ceil(4096)),
        (40, table),
        (48, end),
    ] {
        set_word(&mut bytes, at, value);
    }
    reseal(&mut bytes, end);
    bytes
}

//! BED, BEDPE and bedGraph, 0-based and half-open.

use std::ops::Range;

use palidx::{Pairing, Sequence, Strand};

use super::{Hit, Row, escape, push_number};

const MAX_SCORE: u64 = 1000;

/// Whether bedtools takes a row of this sequence for a header, and drops it.
pub fn looks_like_header(name: &str) -> bool {
    let starts_with =
        |mark: &str| name.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    match name.as_bytes().first().map(u8::to_ascii_lowercase) {
        Some(b'#' | b'!') => true,
        Some(b't') => starts_with("track"),
        Some(b'b') => starts_with("browser"),
        Some(b'v') => starts_with("visibility"),
        _ => name.eq_ignore_ascii_case("chrom"),
    }
}

/// BED6, or for a repeat BED12 with the arms as blocks. An empty row is a feature of no length.
pub fn write_bed(row: &Row<'_>, has_blocks: bool, out: &mut Vec<u8>) {
    let Some(sequence) = row.sequence else { return };
    for (mut part, shift) in parts(sequence, &row.range) {
        let cut = |arm: Range<u64>| arm.start.max(part.start)..arm.end.min(part.end);
        let mut blocks =
            row.arms().into_iter().flatten().map(cut).filter(|block| !block.is_empty());
        let (first, second) = (blocks.next(), blocks.next());
        // Blocks must reach both ends of their row, so a spacer that is cut is left out.
        if let Some(first) = &first {
            part = first.start..second.as_ref().unwrap_or(first).end;
        }
        push_interval(sequence, &(part.start - shift..part.end - shift), out);
        out.push(b'\t');
        row.subject.push_label(out, escape::tsv);
        push_number(out, "\t", score(row));
        out.extend_from_slice(&[b'\t', row.subject.strand_mark()]);
        if has_blocks {
            push_number(out, "\t", part.start - shift);
            push_number(out, "\t", part.end - shift);
            push_blocks(first.unwrap_or(part), second, out);
        }
        out.push(b'\n');
    }
}

/// The two arms. One that crosses the origin gets a row for each of its parts.
pub fn write_bedpe(row: &Row<'_>, out: &mut Vec<u8>) {
    let (Some(sequence), Some([left, right])) = (row.sequence, row.arms()) else { return };
    let pieces = |arm: &Range<u64>| {
        parts(sequence, arm)
            .map(|(part, shift)| part.start - shift..part.end - shift)
            .filter(|piece| !piece.is_empty())
    };
    for (left, right) in
        pieces(&left).flat_map(|left| pieces(&right).map(move |right| (left.clone(), right)))
    {
        for arm in [left, right] {
            push_interval(sequence, &arm, out);
            out.push(b'\t');
        }
        row.subject.push_label(out, escape::tsv);
        push_number(out, "\t", score(row));
        out.extend_from_slice(match (row.index.pairing(), row.strand()) {
            (Pairing::Revcomp, Strand::Forward) => b"\t+\t-\n",
            (Pairing::Revcomp, Strand::Reverse) => b"\t-\t+\n",
            _ => b"\t.\t.\n",
        });
    }
}

fn score(row: &Row<'_>) -> u64 {
    let score = if let Hit::Alignment(alignment) = row.hit {
        alignment.score.max(0) as u64
    } else {
        row.length()
    };
    score.min(MAX_SCORE)
}

/// The region, with the length of its result, or a window with its count. UCSC's tools refuse a row of no width.
pub fn write_bedgraph(row: &Row<'_>, out: &mut Vec<u8>) {
    let Some(sequence) = row.sequence.filter(|_| row.subject.width() > 0) else { return };
    let (range, value) = match row.hit {
        Hit::Count(count) => (row.range.clone(), count.count),
        _ => (row.subject.region.range(), row.length()),
    };
    for (part, shift) in parts(sequence, &range) {
        push_interval(sequence, &(part.start - shift..part.end - shift), out);
        push_number(out, "\t", value);
        out.push(b'\n');
    }
}

/// BED cannot cross the origin of a circle, so a range that does is cut there. With each part
/// comes what to take from its positions.
fn parts(
    sequence: Sequence<'_>,
    range: &Range<u64>,
) -> impl Iterator<Item = (Range<u64>, u64)> + use<> {
    let origin = sequence.len();
    let after = (range.end > origin).then_some((range.start.max(origin)..range.end, origin));
    std::iter::once((range.start..range.end.min(origin), 0)).chain(after)
}

fn push_blocks(first: Range<u64>, second: Option<Range<u64>>, out: &mut Vec<u8>) {
    push_number(
        out,
        if second.is_some() { "\t0\t2\t" } else { "\t0\t1\t" },
        first.end - first.start,
    );
    let Some(second) = second else { return out.extend_from_slice(b"\t0") };
    push_number(out, ",", second.end - second.start);
    push_number(out, "\t0,", second.start - first.start);
}

fn push_interval(sequence: Sequence<'_>, range: &Range<u64>, out: &mut Vec<u8>) {
    escape::bed_key(sequence.name(), out);
    push_number(out, "\t", range.start);
    push_number(out, "\t", range.end);
}

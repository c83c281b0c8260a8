//! The region notation of samtools: 1-based and inclusive, as in `chr1:100-200`.

use super::names::Names;
use super::number;
use super::request::{Refusal, Request};
use crate::sequence::Record;
use crate::stream::is_blank;

/// The first and the last position, either of which may be left out.
type Bounds = (Option<u64>, Option<u64>);

pub(crate) fn parse<'a>(
    names: Names<'a>,
    text: &str,
    is_circular: bool,
) -> Result<Request<'a>, Refusal> {
    let part = |record: Record<'a>, bounds: Bounds| part(record, bounds, is_circular);
    let text = text.trim_matches(is_blank);
    let whole = names.find(text)?;
    if whole.is_none()
        && let Some((name, range)) = braced(text)
    {
        let record = names.known(name)?;
        return part(record, bounds(range)?);
    }
    let split = text.rsplit_once(':').map(|(name, range)| (name.trim_end_matches(is_blank), range));
    let before_colon = split.map_or(Ok(None), |(name, _)| names.find(name))?;
    let range = split.map_or(text, |(_, range)| range);
    match (whole, before_colon, bounds(range)) {
        (Some(_), Some(Record { name, .. }), Ok(_)) => Err(Refusal::Malformed(format!(
            "it is ambiguous, being both a sequence's name and a part of {name:?}; write \
             {{{text}}} or {{{name}}}:{range}"
        ))),
        (Some(record), ..) => part(record, (None, None)),
        (None, Some(record), bounds) => part(record, bounds?),
        _ if text == "*" => Ok(Request::WholeIndex),
        (None, None, Ok(bounds)) => match split {
            Some((name, _)) => Err(Refusal::UnknownName(name.to_owned())),
            // A lone number is more likely a chromosome than a position.
            None if split_range(text).1.is_none() => Err(Refusal::UnknownName(text.to_owned())),
            None if names.catalog.len() == 1 => part(names.catalog.get(0)?, bounds),
            None => Err(Refusal::Malformed(format!(
                "the index has {} sequences; say which, as in NAME:{text}",
                names.catalog.len()
            ))),
        },
        (None, None, Err(_)) => Err(Refusal::UnknownName(text.to_owned())),
    }
}

/// Whether `text` has the shape of a region with a range, and so is no row of a table.
pub(super) fn looks_like_one(text: &str) -> bool {
    let Some((name, range)) = text.rsplit_once(':') else { return false };
    let has_columns = split_range(range).1.is_none() && range.contains([',', ';', '|', ' ']);
    !name.contains(|mark| is_blank(mark) || ",;".contains(mark))
        && number::looks_numeric(range)
        && !range.contains('\t')
        && !has_columns
}

/// Splits `{name}` or `{name}:range`.
fn braced(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.strip_prefix('{')?.rsplit_once('}')?;
    Some((name, if rest.is_empty() { rest } else { rest.strip_prefix(':')? }))
}

/// Web pages turn the hyphen into a dash, and GenBank writes two dots.
fn split_range(range: &str) -> (&str, Option<&str>) {
    let halves = range
        .split_once(['-', '\u{2010}', '\u{2011}', '\u{2013}', '\u{2014}', '\u{2212}'])
        .or_else(|| range.split_once(".."));
    halves.map_or((range, None), |(first, last)| (first, Some(last)))
}

fn bounds(range: &str) -> Result<Bounds, Refusal> {
    let bound = |text: &str| match text.trim_matches(is_blank) {
        "" => Ok(None),
        text => number::position(text).map(Some),
    };
    let (first, last) = split_range(range);
    Ok((bound(first)?, bound(last.unwrap_or_default())?))
}

fn part(record: Record<'_>, bounds: Bounds, is_circular: bool) -> Result<Request<'_>, Refusal> {
    match bounds {
        (Some(0), _) | (_, Some(0)) => Err(Refusal::Malformed(
            "there is no position 0; regions count from 1, and only BED counts from 0".to_owned(),
        )),
        (Some(first), Some(last)) if is_circular && last < first && first <= record.span.len() => {
            Ok(Request::Part { record, start: first - 1, end: Some(last + record.span.len()) })
        }
        (Some(first), Some(last)) if first > last => Err(Refusal::Malformed(format!(
            "it is reversed: the start {first} is after the end {last}; swap them"
        ))),
        (first, end) => {
            Ok(Request::Part { record, start: first.map_or(0, |first| first - 1), end })
        }
    }
}
